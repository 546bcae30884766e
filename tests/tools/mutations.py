"""Plants random one-line faults in a copy of the project, and counts those that the tests catch.

    python -m tests.tools.mutations --seed 18 --count 60

The suite runs once unharmed, to learn which tests pass and which reach each site. A fault then
meets those tests, the likeliest first, until one fails or its time is up: the share is a lower
bound. Needs fork, so not Windows.
"""

import argparse
import importlib
import multiprocessing
import os
import re
import shutil
import signal
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.tools.mutation_sites import draw, every_mutation, mutated, probed

ROOT = Path(__file__).resolve().parents[2]
PRELOADED = ("scipy.stats", "pandas", "PySide6.QtWidgets", "docx", "hypothesis")
HUNG_SECONDS = 60


@dataclass
class Outcome:
    test: str
    passed: bool
    seconds: float = 0
    reached: frozenset = frozenset()
    reason: str = ""

    @property
    def file(self):
        return self.test.partition("::")[0]


class Watcher:
    """A pytest plugin: runs the `wanted` tests in their order, and sends out each outcome."""

    def __init__(self, pipe, wanted, seconds):
        self.pipe, self.wanted, self.seconds = pipe, wanted, seconds
        self.passed, self.reason = True, ""

    def pytest_collectreport(self, report):
        if report.failed:
            self.pipe.send((report.nodeid, False))

    def pytest_collection_modifyitems(self, items):
        if self.wanted:
            by_name = {item.nodeid: item for item in items}
            items[:] = [by_name[name] for name in self.wanted if name in by_name]

    def pytest_runtest_logreport(self, report):
        if report.failed and self.passed:
            self.passed, self.reason = False, report.longreprtext.strip().partition("\n")[0][:150]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        self.passed, sys.reached, start = True, set(), time.process_time()
        result = yield
        spent = time.process_time() - start
        self.pipe.send((item.nodeid, self.passed, spent, frozenset(sys.reached), self.reason))
        if time.process_time() > self.seconds:
            item.session.shouldstop = "time is up"
        return result


def run_pytest(tree, arguments, watcher):
    os.setsid()
    os.chdir(tree)
    sys.dont_write_bytecode = False
    sys.path[:] = [str(tree), *(entry for entry in sys.path if Path(entry) != ROOT)]
    for name in [name for name in sys.modules if name.partition(".")[0] == "tests"]:
        del sys.modules[name]
    with (tree.parent / "pytest.log").open("a") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    code = pytest.main(
        ["-q", "--tb=line", f"--basetemp={tree.parent / 'temp'}", *arguments], [watcher]
    )
    if code == pytest.ExitCode.USAGE_ERROR:
        watcher.pipe.send(("conftest.py", False))
    watcher.pipe.send(None)


def outcomes(tree, arguments, wanted=(), seconds=float("inf")):
    """Runs pytest in a child process. A crash or a hang is a failure of its own."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(
        target=run_pytest, args=(tree, arguments, Watcher(theirs, wanted, seconds))
    )
    child.start()
    theirs.close()
    try:
        while ours.poll(HUNG_SECONDS if wanted else None):
            if (outcome := ours.recv()) is None:
                return
            yield Outcome(*outcome)
        yield Outcome("a hang", False)
    except EOFError:
        yield Outcome("a crash", False)
    finally:
        os.killpg(child.pid, signal.SIGKILL)
        child.join()


@contextmanager
def changed(tree, change, paths):
    """The copy with `change(source, path)` in place of each of these files."""

    def put(path, source):
        (tree / path).write_text(source, encoding="utf-8")
        Path(importlib.util.cache_from_source(tree / path)).unlink(missing_ok=True)

    originals = {path: (tree / path).read_text(encoding="utf-8") for path in paths}
    try:
        for path, source in originals.items():
            put(path, change(source, path))
        yield
    finally:
        for path, source in originals.items():
            put(path, source)


def survey(tree, mutations, tests):
    """The outcomes of the tests with no fault planted, each with the sites that it reached."""

    def with_probes(source, path):
        return probed(source, [each for each in mutations if each.path == path])

    with changed(tree, with_probes, {each.path for each in mutations}):
        yield from outcomes(tree, tests)


def likeliest(mutation, surveyed):
    """The passing tests that reach the site: the quick ones named like its module come first.

    Any test may depend on a line that runs on import. The rest of a file that reaches the site, and
    the stored texts, may share a fixture or a cached result, so they follow at a lower rank.
    """
    words = set(re.findall("[a-z]{3,}", mutation.path)) - {"engine"}
    site = (mutation.path, mutation.index)
    files = {each.file for each in surveyed if site in each.reached}
    if files and mutation.path.startswith("engine"):
        files.add("tests/test_stored_texts.py")

    def cost(outcome):
        shared = sum(word.rstrip("s") in outcome.test for word in words)
        rank = shared + ("stored_texts" in outcome.test) + 2 * (site in outcome.reached)
        return (outcome.seconds + 0.1) / 4**rank

    able = [each for each in surveyed if each.passed and (mutation.on_import or each.file in files)]
    return sorted(able, key=cost)


def catcher(tree, mutation, surveyed, seconds):
    """The outcome of the first test that fails with the fault planted, or None."""
    wanted, spent = [], 0
    for outcome in likeliest(mutation, surveyed):
        if spent < seconds:
            wanted.append(outcome.test)
            spent += outcome.seconds + 0.01
    if not wanted:
        return None
    files = list(dict.fromkeys(test.partition("::")[0] for test in wanted))
    with (
        changed(tree, lambda source, _: mutated(source, mutation), [mutation.path]),
        closing(outcomes(tree, ["-x", *files], wanted, seconds)) as ran,
    ):
        return next((outcome for outcome in ran if not outcome.passed), None)


def copy_of_project(folder):
    for name in PRELOADED:
        importlib.import_module(name)
    unwanted = shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__", "build", "dist")
    return shutil.copytree(ROOT, Path(folder, "project"), ignore=unwanted)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seed", type=int, default=18)
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--seconds", type=float, default=25, help="of CPU for each fault")
    parser.add_argument(
        "--only", type=int, nargs="+", help="the numbers of the faults to try again"
    )
    parser.add_argument("--tests", nargs="+", default=["tests"], help="in place of the whole suite")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        tree = copy_of_project(folder)
        sample = dict(enumerate(draw(list(every_mutation(tree)), options.seed, options.count), 1))
        sample = {number: sample[number] for number in options.only or sample}
        surveyed = list(survey(tree, sample.values(), options.tests))
        for outcome in surveyed:
            if not outcome.passed:
                print(f"Not counted, as it fails with no fault: {outcome.test}")
        caught = 0
        for number, mutation in sample.items():
            failed = catcher(tree, mutation, surveyed, options.seconds)
            caught += failed is not None
            print(f"{number}. {mutation.path}:{mutation.line}  {mutation.change}")
            print(f"    {failed.test}  {failed.reason}" if failed else "    NOT CAUGHT", flush=True)
    print(f"{caught} of {len(sample)} caught")


if __name__ == "__main__":
    main()
