from engine.report.brief.compose import compose_brief
from engine.study.events import analyse_log
from engine.study.links.sources.log import build_from_log
from engine.study.model import Study
from tests.engine.study.events.logs import log_of


def test_a_ranking_built_from_a_log_tells_each_of_the_log_s_doubts_once():
    trips = (f"A,400,{day},{day + 1},trip,Boiler" for day in (2, 13, 17, 22, 28))
    log = log_of("unit,capacity_mw,start,end,type,subsystem", "A,400,5,8,overhaul,", *trips)
    brief = compose_brief(build_from_log(Study().put(log), log))
    told = [d.code for one in brief.answered if one.key == "priorities" for d in one.answer.doubts]
    of_the_log = [one.code for one in analyse_log(log).warnings]
    assert "unknown_ages" in of_the_log
    assert [told.count(code) for code in of_the_log] == [1] * len(of_the_log)
