"""The full report of a small log and of a large one: its time in each form, and its pages."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from pypdf import PdfReader

from engine.report.full.compose import full_report
from engine.report.workbook import write_workbook
from engine.study.links.sources.log import build_from_log
from engine.study.maintenance.answers import answers_of, with_answers
from engine.study.model import Study
from gui.app import start_application
from gui.pdf.writer import PdfReport
from gui.word.writer import write_word
from tests.benchmarks.bench_subsystems import with_subsystems
from tests.benchmarks.harness import duration, print_table


def priced_study(events, subsystems):
    study = build_from_log(Study(), with_subsystems(events, subsystems), fill_plan=True)
    costs = {"overhaul_cost": 2.5e9, "failure_cost": 1.5e9, "mwh_cost": 5000.0}
    return with_answers(study, answers_of(study).changed(**costs))


def timed(step):
    """One run, since a second would find the results remembered."""
    started = time.process_time()
    return step(), time.process_time() - started


def measure(events, subsystems, folder):
    study, pdf = priced_study(events, subsystems), folder / "report.pdf"
    report, analysing = timed(lambda: full_report(study))
    writers = (
        lambda: PdfReport(report).write(pdf),
        lambda: write_word(report, folder / "report.docx"),
        lambda: write_workbook(report, folder / "report.xlsx"),
    )
    times = [duration(analysing + timed(write)[1]) for write in writers]
    return f"{events:,}", subsystems, duration(analysing), *times, len(PdfReader(pdf).pages)


def run():
    start_application(needs_screen=False)
    with TemporaryDirectory() as folder:
        rows = [measure(*size, Path(folder)) for size in ((1000, 5), (20_000, 300))]
    headings = ("Events", "Subsystems", "Analyses", "with the PDF", "Word", "workbook", "Pages")
    print_table("The full report, in processor time", headings, rows)
