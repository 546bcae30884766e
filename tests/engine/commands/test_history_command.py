import pytest

from engine.core.resources import RESOURCES

MAXIMO = """WONUM,DESCRIPTION,ASSETNUM,WORKTYPE,REPORTDATE,ACTTOTALCOST
1,Leak,BFP-1,CM,2021-01-01,100
2,Noise,BFP-2,EM,2021-03-02,700
3,Greasing,BFP-1,PM,2021-04-11,-30
"""
KOREAN_SAP = """오더,내역,설비,오더유형,기본시작일,총실제원가
1,누설,BFP-1,고장정비,2021.01.01,100
2,소음,BFP-2,긴급정비,2021.03.02,700
3,급유,BFP-1,PM,2021.04.11,-30
"""


def test_nelsons_valve_seats_give_the_published_figures(answer):
    result = answer("history", RESOURCES / "examples" / "nelson_valve_seats.csv")
    last = result["mcf"][-1]
    assert (last["age"], result["time_unit"]) == (653, "days")
    assert (last["mean"], last["standard_error"]) == pytest.approx((1.5427, 0.3117), abs=1e-4)
    law = result["power_law"]
    assert (law["shape"], law["scale"]) == pytest.approx((1.3996, 553.64), rel=1e-4)


@pytest.mark.parametrize("export", [MAXIMO, KOREAN_SAP])
def test_an_export_needs_only_its_own_code_explained(answer, write, export):
    result = answer("history", write("orders.csv", export), "--type", "PM=other")
    found = [[one[key] for key in ("name", "orders", "cost", "mtbf")] for one in result["assets"]]
    assert found == [["BFP-2", 1, 700, 100], ["BFP-1", 2, 70, 100]]
    assert result["as_of"] == "2021-04-11"


def test_failures_that_renew_give_lives(answer, write):
    days = {"01-01": "installed", "01-11": "CM", "01-31": "installed", "03-02": "CM"}
    rows = "".join(f"P,2021-{day},{kind}\n" for day, kind in days.items())
    file = write("seals.csv", "asset,date,type\n" + rows)
    life = answer("history", file, "--failures-renew", "--as-of", "2021-04-11")["life"]
    assert (life["failures"], life["suspensions"]) == (2, 2)
    ages = [10, 20, 30, 40]  # at the maximum, the hazards add up to the failures
    assert sum((age / life["scale"]) ** life["shape"] for age in ages) == pytest.approx(2)
