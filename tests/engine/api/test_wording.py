import re
from argparse import ArgumentParser

import pytest

import engine
from engine.api.wording import in_python
from engine.commands.advise import COMMAND
from engine.commands.reading_options import add_reading_options


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ("Give --overhaul-days 30.", "Give overhaul_days=30."),
        ("Give --cycle YEARS.", "Give cycle=<years>."),
        ("--true-means state=S. Or", 'true_means={"state": "S"}. Or'),
        ("use --column state= to leave", 'use column={"state": ""} to leave'),
        ("as in --state =F.", 'as in state={"": "F"}.'),
        ('--column "time=정지 \\"h\\"".', 'column={"time": "정지 \\"h\\""}.'),
        ("--skip A=x --skip A=y, or --ignore A.", 'skip={"A": ["x", "y"]}, or ignore="A".'),
        ("--stand-in-dates blank --skip-bad-rows.", 'stand_in_dates="blank", skip_bad_rows=True.'),
        ("--dates dmy, --dates mdy", 'dates="dmy", dates="mdy"'),
        ("--sheet 2024 or --from 2020-01-31", 'sheet="2024" or from_="2020-01-31"'),
        ("Give --last-overhaul one of: 1.", "Give last_overhaul one of: 1."),
        ("--cycle needs --no-such", "cycle needs no_such"),
    ],
)
def test_an_option_is_written_as_its_argument(flags, arguments):
    parser = ArgumentParser()
    COMMAND.add_arguments(parser)
    add_reading_options(parser)
    assert in_python(flags, parser) == arguments


def test_a_refusal_names_every_unknown_word_and_an_argument_that_works():
    reasons = ["Seal leaking", "Cracked", "Changed at overhaul"]
    seals = {"Fitted": ["2020-01-15"] * 3, "Reason": reasons}
    seals["Removed"] = ["2021-03-20", "2021-09-21", "2022-05-22"]
    with pytest.raises(engine.InputError) as refused:
        engine.fit_weibull(seals)
    assert re.findall("“(.*?)”", refused.value.problem.remedy) == reasons
    assert 'state={"Seal leaking": "F"}' in str(refused.value)
    state = {"Seal leaking": "F", "Cracked": "F", "Changed at overhaul": "S"}
    assert engine.fit_weibull(seals, state=state).failures == 2
