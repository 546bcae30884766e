"""python -m tests.tools.screenshots: remakes the pictures in docs/images from the examples."""

from engine.core.resources import RESOURCES, manual_folder
from engine.examples.base import examples
from gui.advice.log_dialog import LogDialog
from gui.app import start_application
from gui.self_test import scratch_window, settle

# The picture's name, the example, the tab, and the page of it to turn to.
PICTURES = (
    ("weibull", "pump-seals", "weibull", None),
    ("log", "station", "data", lambda tab: tab.pages.setCurrentWidget(tab.results)),
    ("markov", "station", "markov", None),
    ("outage", "24-units", "outage", None),
    ("fmeca", "feedwater-fmea", "fmeca", None),
    ("maintenance", "station", "maintenance", None),
)
TUTORIAL_COSTS = {"overhaul_cost": 2.5e6, "failure_cost": 2.2e6, "mwh_cost": 5.0, "currency": "$"}


def save(window, widget, name):
    settle(window.context)
    window.progress.hide()
    path = manual_folder() / "images" / f"{name}.png"
    print(path, "written" if widget.grab().save(str(path), quality=0) else "NOT written")


def follow_the_tutorial(window):
    def answer(dialog):
        if isinstance(dialog, LogDialog):
            dialog.show()
            settle(window.context)
            dialog.units.capacities["Unit 1"].set("capacity", 350.0, "")
            dialog.form.show_draft(dialog.draft.changed(**TUTORIAL_COSTS))
            save(window, dialog, "questions")
            dialog.accept()
        return True

    window.context.dialogs.run = answer
    window.show_tab("overview")
    window.open_file(RESOURCES / "examples" / "outage_export_illustrative.csv")
    save(window, window, "overview")


if __name__ == "__main__":
    start_application(needs_screen=False)
    by_key = {example.key: example for example in examples()}
    with scratch_window() as window:
        window.prefer("language", "en")
        window.prefer("theme", "light")
        follow_the_tutorial(window)
        for name, key, tab_key, turn in PICTURES:
            window.context.document.load(by_key[key].build())
            tab = window.show_tab(tab_key)
            if turn:
                turn(tab)
            save(window, window, name)
