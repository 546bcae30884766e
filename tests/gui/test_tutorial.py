"""The tutorial, followed in the real window with the values that its text gives."""

import re

from pypdf import PdfReader
from PySide6.QtWidgets import QLabel

from engine.core.resources import RESOURCES, manual_folder
from main import main
from tests.gui.links import click_link
from tests.gui.test_advice import answering

TEXT = " ".join((manual_folder() / "tutorial.md").read_text("utf-8").split())
_, EXPORT, FAILURES, _ = TEXT.split(" ## ")


def quotations(text):
    return re.findall(r'"(.*?)"', text)


def pumps(write, text):
    rows = re.findall(r"(\d+) \| ([FS]) \|", text)
    return str(write("pumps.csv", "time,state\n" + "\n".join(map(",".join, rows))))


def test_the_export_reaches_the_brief_that_is_quoted(user, tmp_path):
    capacity, *costs = re.findall(r"\| `(.*?)` \|", EXPORT)
    keys = "\t".join([capacity, "", *costs, ""])
    user.dialogs.handlers = [lambda dialog: True, answering(user, keys)]
    overview = user.go_to("overview")
    user.choose("tutorial")
    click_link(user.window.manual.text, "outage_export_illustrative.csv")
    user.wait()
    *answers, reply = quotations(EXPORT)
    shown = " ".join(one.text() for one in overview.findChildren(QLabel) if one.isVisible())
    assert len(answers) == 3
    assert [said for said in answers if said not in shown] == []

    advice = user.go_to("maintenance").advice
    user.enter(advice.form, "asked_cycle", "5")
    assert reply in advice.verdict.toPlainText()

    user.dialogs.paths = [tmp_path / "brief.pdf"]
    user.choose("report")
    first, _second = PdfReader(tmp_path / "brief.pdf").pages
    assert answers[0] in " ".join(first.extract_text().split())
    assert not user.dialogs.told


def test_the_few_failures_give_the_finding_that_is_quoted(write, capsys):
    age = re.search(r"`(\d+)`", FAILURES)[1]
    assert main(["weibull", pumps(write, FAILURES), "--at", age]) == 0
    said = capsys.readouterr().out
    assert quotations(FAILURES)[0] in said
    assert "{} ({}".format(*re.findall(r"\d+%", FAILURES)[-2:]) in said


def test_the_korean_tutorial_quotes_what_is_said_in_korean(write, capsys):
    text = (manual_folder() / "ko" / "tutorial.md").read_text("utf-8")
    options = ["--set=capacity_mw", "--overhaul-cost", "--failure-cost", "--mwh-cost", "--currency"]
    typed = map("=".join, zip(options, re.findall(r"\| `(.*?)` \|", text), strict=True))
    log = RESOURCES / "examples" / "outage_export_illustrative.csv"
    proposed = ["--type=Breakdown=forced", "--overhaul-days=30"]
    assert main(["advise", str(log), *typed, *proposed, "--ask=5", "--language=ko"]) == 0
    assert main(["weibull", pumps(write, text), "--language=ko"]) == 0
    said = " ".join(" ".join(capsys.readouterr()).split())
    assert len(quotations(text)) == 5
    assert [one for one in quotations(text) if one not in said] == []
