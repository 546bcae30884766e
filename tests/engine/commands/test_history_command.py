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


def costs(result):
    return {one["name"]: one["cost"] for one in result["assets"]}


def test_an_sap_list_has_titles_credits_a_total_and_orders_on_a_location(answer, write):
    export = """List of Orders

Order;Order Type;Functional Loc.;Equipment;Bas. start date;Start time;Total act.costs
4000101;PM01;1-HFC10;231;13.01.2022;08:30:00;12.450,00
4000104;PM01;1-HFC20;232;16.03.2022;09:00:00;31.000,50
4000105;PM03;1-HFC20;232;28.04.2022;09:00:00;5.000,00-
4000106;PM01;1-HFC30;;29.04.2022;09:00:00;50,00
*;;;;;;38.500,50
"""
    types = ("--type", "PM01=failure", "--type", "PM03=other")
    result = answer("history", write("iw39.csv", export), *types)
    assert costs(result) == {"232": 26000.5, "231": 12450, "1-HFC30": 50}


def test_maximos_costs_add_up_without_the_cancelled_orders(answer, write):
    export = """WO,Asset,Work Type,Status,Reported Date,Actual Labor Cost,Actual Material Cost
1001,BFP-1A,CM,CLOSE,1/13/22 8:30 AM,"$1,200.00",$300.00
1002,BFP-1A,CM,CAN,2/13/22 8:30 AM,$70.00,$0.00
1004,BFP-1B,EM,CLOSE,4/15/22 1:30 PM,"$2,200.00",($50.00)
"""
    result = answer("history", write("wo.csv", export), "--skip", "Status=CAN")
    assert costs(result) == {"BFP-1B": 2150, "BFP-1A": 1500}


@pytest.mark.parametrize(("note", "unit"), [("", "(천원)"), ("(단위: 천원)\n", "")])
def test_one_name_in_two_units_is_two_assets_and_thousands_are_multiplied(
    answer, write, note, unit
):
    export = f"""{note}호기,설비명,오더유형,작업일자,정비비용{unit}
1호기,미분기 A,고장정비,2022-01-05,1500
2호기,미분기 A,고장정비,2022-02-05,20
"""
    result = answer("history", write("이력.csv", export))
    assert costs(result) == {"1호기 미분기 A": 1_500_000, "2호기 미분기 A": 20_000}
    assert "scaled_cost" in [one["code"] for one in result["warnings"]]


def test_a_credit_lowers_the_cost_and_is_no_failure_or_renewal(answer, write):
    rows = (
        "2021-01-01,CM,500,,1,Leak\n"
        "2021-02-01,CM,-200,,2,Warranty\n"
        "2021-03-01,overhaul,-50,,3,자재환입\n"
        "2021-04-01,CM,-10,6,4,Warranty\n"  # the pump did stop
        "2021-05-01,CM,-40,,5,Leak\n2021-05-02,CM,300,,5,Leak\n"  # one order, credit first
    )
    text = "asset,date,type,cost,downtime,order,text\n" + "".join(f"P,{r}\n" for r in rows.split())
    result = answer("history", write("orders.csv", text), "--failures-renew")
    assert [result["assets"][0][key] for key in ("failures", "cost")] == [3, 500]
    assert (result["life"]["failures"], result["life"]["suspensions"]) == (2, 0)
    assert "credits" in {warning["code"] for warning in result["warnings"]}


def test_a_repair_that_nets_below_zero_is_still_a_failure_and_is_pointed_out(answer, write):
    rows = "P,2021-01-01,CM,500,Leak\nP,2021-02-01,CM,-200,Will not start\nP,2021-03-01,{},-5,\n"
    for kind, failures in (("CM", 3), ("Other work", 2)):  # the second is the warning's remedy
        text = "asset,date,type,cost,text\n" + rows.format(kind)
        result = answer("history", write("orders.csv", text))
        assert [result["assets"][0][key] for key in ("failures", "cost")] == [failures, 295]
        said = {warning["code"]: warning["message"] for warning in result["warnings"]}
        assert f"counted: {failures - 1}." in said["negative_costs"]
        assert "credits" not in said
