import pytest

from engine.report.diagram import state_diagram
from engine.study.file import decode_study, encode_study
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.markov import chain_of, edits
from engine.study.markov.file import file_table, models_from
from engine.study.markov.templates import (
    TEMPLATES,
    PeakingTimes,
    derated_model,
    peaking_model,
    planned_outage_model,
    two_state_model,
    with_peaking_times,
)
from engine.study.model import Study
from engine.study.outage import analyse_case


@pytest.mark.parametrize(
    ("value", "unit"),
    [("48", "h"), ("2", "days"), ("0.5", "per day"), ("182.5", "/yr"), (str(1 / 48), "per hour")],
)
def test_a_rate_in_any_unit(value, unit):
    model = edits.with_transition(two_state_model(), ("Down", "Up"), value, unit)
    assert chain_of(model).mean_outage_duration == pytest.approx(48)


def test_a_peaking_unit_enters_the_table_with_its_demand_for():
    # With no failed start, the demand factor (1/r + 1/T) / (1/r + 1/T + 1/D) is exact.
    model = with_peaking_times(peaking_model(), PeakingTimes(20, 4, 400, 50, failed_starts=0))
    shares = chain_of(model).probabilities
    missed = (1 / 50 + 1 / 20) / (1 / 50 + 1 / 20 + 1 / 4) * (shares[1] + shares[3])
    case = OutageCase(units=UnitTable.of(capacity_mw=[75], model=[model.id]))
    result = analyse_case(Study().put(model, case), case)
    assert result.table.probability[1] == pytest.approx(missed / (missed + shares[2]))
    assert result.table.probability[1] / result.table.frequency[1] == pytest.approx(50)
    assert [warning.code for warning in result.warnings] == ["reduced_to_two_states"]


def test_the_warning_of_a_reduced_unit_gives_the_figures_that_the_table_uses():
    model = with_peaking_times(peaking_model(), PeakingTimes(20, 4, 400, 100 / 3, failed_starts=0))
    case = OutageCase(units=UnitTable.of(capacity_mw=[75], model=[model.id]))
    result = analyse_case(Study().put(model, case), case)
    share = 100 * result.table.probability[1]
    assert f"out {share:.3g}% of the time, for 33.3 h each time" in result.warnings[0].message


def test_scaling_failures_spares_planned_outage():
    chain = chain_of(planned_outage_model(), failure_scale=0.5)
    assert chain.availability == pytest.approx(1 / (1 + 50 / 2400 + 21 / 365))


def test_models_survive_the_study_file_and_their_own():
    models = [template.build() for template in TEMPLATES]
    study = Study().put(*models)
    assert decode_study(encode_study(study)) == study
    for model, read in zip(models, models_from(file_table(models)), strict=True):
        assert (read.name, read.states) == (model.name, model.states)
        assert read.rate_matrix() == pytest.approx(model.rate_matrix(), rel=1e-14)


def test_a_rename_carries_arrows_and_place():
    model = derated_model()
    renamed = edits.with_state_cells(model, "Derated", state="One mill out")
    assert (renamed.rate_matrix() == model.rate_matrix()).all()
    assert list(edits.positions(renamed).values()) == list(edits.positions(model).values())


def test_sorting_or_deleting_rows_renames_nothing():
    model = derated_model()
    for states in (model.states.sorted_by("state"), model.states.without([0])):
        assert edits.with_states(model, states).transitions == model.transitions


def test_the_diagram_marks_the_state_at_fault():
    model = edits.without(derated_model(), [], [("Full", "Down"), ("Derated", "Down")])
    assert not any(box.fault for box in state_diagram(model).states)  # merely unfinished
    model = edits.with_state_cells(model, "Down", capacity_mw="-1")
    assert [box.name for box in state_diagram(model).states if box.fault] == ["Down"]
    assert not any(box.fault for box in state_diagram(edits.without(model, ["Down"], [])).states)
