"""The brief of a large log: from a study that was just built or edited to its PDF and Word file."""

import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

from engine.report.brief.compose import compose_brief
from engine.study.links.sources.log import build_from_log
from engine.study.maintenance.answers import Answers, with_answers
from engine.study.model import Study
from gui.app import start_application
from gui.pdf.writer import PdfReport
from gui.word.writer import write_word
from tests.benchmarks.bench_subsystems import with_subsystems
from tests.benchmarks.harness import duration, print_table


def timed(step):
    started = time.process_time()
    return step(), time.process_time() - started


def measure(events, subsystems, folder):
    """Each log is analysed once only, so that nothing is remembered from an earlier run."""
    log = with_subsystems(events, subsystems)
    answers = Answers(4.0, 3e9, 2e8, 30_000.0, "won")
    study, built = timed(
        lambda: with_answers(build_from_log(Study(), log, fill_plan=True), answers).followed()
    )
    brief, composed = timed(lambda: compose_brief(study))
    _, as_pdf = timed(lambda: PdfReport(brief).write(folder / "brief.pdf"))
    _, as_word = timed(lambda: write_word(brief, folder / "brief.docx"))
    times = map(duration, (built, composed, as_pdf, as_word, built + composed + as_pdf))
    pages = len(PdfReader(folder / "brief.pdf").pages)
    return f"{events:,}", f"{subsystems:,}", len(brief.answered), pages, *times


def run():
    start_application(needs_screen=False)
    with tempfile.TemporaryDirectory() as folder:
        sizes = ((1000, 4), (2000, 30), (20_000, 300))  # the first loads the modules
        rows = [measure(*size, Path(folder)) for size in sizes][1:]
    steps = ("Build the study", "Answer", "PDF", "Word", "Log to PDF")
    print_table(
        "The brief, in processor time", ("Events", "Subsystems", "Answers", "Pages", *steps), rows
    )
