import pytest
from PySide6.QtCore import Qt

from engine.life.weibull import Weibull
from engine.study.kinds.register import AssetRegister


def facts(tab):
    return {fact.label: fact.value for fact in tab.results.section.blocks[1].facts}


def test_ticking_a_cause_refits_and_undoes(user):
    tab = user.open("asset-register", "weibull")
    boxes = tab.forms[AssetRegister].controls["causes"]
    [overload] = boxes.findItems("Overload (7)", Qt.MatchFlag.MatchExactly)
    overload.setCheckState(Qt.CheckState.Checked)
    user.wait()
    assert (facts(tab)["Ageing failures"], facts(tab)["Random failures"]) == ("149", "22")
    user.document.undo()
    user.wait()
    assert facts(tab)["Ageing failures"] == "142"
    assert "Overload" not in boxes.ticked()


def test_a_fleet_size_brings_its_warning_and_its_sensitivity(user):
    tab = user.open("asset-register", "weibull")
    user.enter(tab.forms[AssetRegister], "fleet_size", "2000")
    assert facts(tab)["In service"] == "2,000"
    assert "estimated, not recorded" in tab.results.summary.toPlainText()
    [tried] = [block for block in tab.results.section.blocks if block.title == "Sensitivity"]
    assert "Growth of 1% a month" in tried.fields[0].values


def test_an_earlier_as_of_date_marks_the_later_cells(user):
    tab = user.open("asset-register")
    user.enter(tab.forms[AssetRegister], "as_of", "2022-01-01")
    assert tab.grid.model.problems[4, "ended"].code == "after_as_of"


def test_dragging_the_line_types_it_and_keeps_the_random_rate(user):
    tab = user.open("asset-register", "weibull")
    before = facts(tab)["Random rate"]
    tab.results.pages.line_dragged.emit(Weibull(2.0, 30.0))
    user.wait()
    assert user.study.only(AssetRegister).scale_years == pytest.approx(30)
    assert (facts(tab)["Shape β"], facts(tab)["Random rate"]) == ("2", before)


def test_a_cause_ticked_as_no_failure_leaves_the_random_failures(user):
    tab = user.open("asset-register", "weibull")
    boxes = tab.forms[AssetRegister].controls["no_failure"]
    [overload] = boxes.findItems("Overload (7)", Qt.MatchFlag.MatchExactly)
    overload.setCheckState(Qt.CheckState.Checked)
    user.wait()
    assert (facts(tab)["Ageing failures"], facts(tab)["Random failures"]) == ("142", "22")
    assert boxes.ticked() == ("Overload",)
