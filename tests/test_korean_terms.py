"""Korean in the plants' own terms, and the files that were written in the terms of 1.0."""

import re

import pytest

from engine.core.i18n import NP_, _, in_every_language, pgettext, speaking
from engine.study.kinds.events import EventTable
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.kinds.markov import StateTable
from engine.study.kinds.yearly import YearlyTable
from engine.tables.reading import read_table
from tests.tools.translations import forms, read_catalogue

INSTEAD_OF = {
    "예방점검|PM 시나리오": "예방정비",
    "분해점검": "계획예방정비(O/H)",
    "가혹": "심각도",
    "임의고장": "우발고장",
    "(?<!부)적합": "분포 추정",
    "사건": "정지",
    "(?<![가-힣])나이": "사용기간",
    "노화": "열화",
    "가용도": "가용률",
    "스터디": "프로젝트",
    "모형": "모델",
    r"[}\d] (h|년|일|시간)(?![a-z가-힣])": "2,700시간, 8.5년",
}


def test_one_thing_has_one_term():
    texts = [text for one in read_catalogue("ko") if one.id for text in forms(one.string)]
    found = [
        (use, text) for old, use in INSTEAD_OF.items() for text in texts if re.search(old, text)
    ]
    assert found == []


def test_what_only_a_report_says_gives_no_orders():
    printed = (
        one
        for one in read_catalogue("ko")
        if one.id and all(path.startswith("engine/report/") for path, _line in one.locations)
    )
    assert [one.string for one in printed if re.search("세요|십시오", str(one.string))] == []


def test_a_word_with_two_meanings_has_two_translations():
    of_a_state = NP_("of a state", "Capacity")
    assert _(of_a_state) == pgettext("of a state", "Capacity") == "Capacity"
    assert {"Capacity", "가능출력"} <= in_every_language(of_a_state)
    with speaking("ko"):
        assert (_("Capacity"), _(of_a_state)) == ("설비용량", "가능출력")


@pytest.mark.parametrize(
    ("kind", "content", "wanted"),
    [
        (
            StateTable,
            "상태,설비용량 (MW),필요\n운전,100,예\n정지,0,아니요\n",
            {"capacity_mw": "0", "needed": "no"},
        ),
        (
            FmecaTable,
            "계통,설비,가혹도,최근 분해점검\n급수,펌프,1.5,2020-03-01\n",
            {"subsystem": "급수", "item": "펌프", "severity": "1.5", "last_overhaul": "2020-03-01"},
        ),
        (
            EventTable,
            "호기,시작,종료,유형,계통\n1호기,2020-03-01,2020-04-20,분해점검,보일러\n",
            {"subsystem": "보일러", "type": "overhaul"},
        ),
        (YearlyTable, "연도,고장 수,수리시간 (h),계획정지 (h)\n2020,5,27,900\n", {"failures": "5"}),
    ],
)
def test_headers_that_1_0_wrote_still_import(write, kind, content, wanted):
    table = read_table(write("old.csv", content), kind).table
    assert {key: table.text(len(table) - 1, key) for key in wanted} == wanted
