"""New, Open, Save and the recent files. Unsaved work is never dropped unasked."""

from functools import partial
from pathlib import Path

from engine.core.i18n import _, pgettext
from engine.examples.base import Example
from engine.study.file import SUFFIX, changed_on_disk, open_study, open_with_digest, save_study
from engine.study.model import Study
from gui.context import Context
from gui.pending import commit_typing
from gui.safety.autosave import Autosave
from gui.safety.recovery import Copy, Home, copies_in
from gui.tabs import HOME

MOST_RECENT = 8


class StudyFiles:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._document = context.document
        self._digests: dict[Path, str] = {}  # of each file, as it was last opened or saved here
        self.autosave = Autosave(context, self._home)

    def recent(self) -> list[Path]:
        return self._context.recent_studies()

    def new(self) -> None:
        if self.may_discard():
            self._document.load(Study())
            self._context.tab_wanted.emit(HOME)

    def open(self, path: Path | None = None) -> None:
        if not self.may_discard():
            return
        studies = _("PlantRel study") + f" (*{SUFFIX})"
        if chosen := path or self._context.dialogs.file_to_open(_("Open"), studies):
            with self._context.attempting():
                opening = partial(open_with_digest, chosen)
                study, self._digests[chosen] = self._context.wait_for(
                    _("Opening the study…"), opening
                )
                self._document.load(study, chosen)
                self._remember(chosen)

    def offer_recovery(self) -> bool:
        """Offer what a crash left, the newest first. Cancel keeps it for the next start."""
        for copy in filter(Copy.claim, copies_in(self.autosave.folder)):
            question = _(
                "PlantRel was not closed properly. It kept the unsaved changes to “{name}” as they "
                "were at {time}. Recover them?"
            ).format(
                name=Path(copy.home().path).stem or _("Untitled"),
                time=f"{copy.written_at():%Y-%m-%d %H:%M}",
            )
            answers = [_("Recover"), pgettext("a recovered copy", "Discard")]
            answer = self._context.dialogs.ask(question, answers)
            if answer == 0 and self._recover(copy):
                return True
            if answer == 1:
                copy.delete()
            copy.release()
        return False

    def close(self) -> bool:
        """False if the user would rather stay."""
        if not self.may_discard():
            return False
        self.autosave.close()
        return True

    def open_example(self, example: Example) -> None:
        if self.may_discard():
            with self._context.attempting():
                self._document.load(self._context.wait_for(_("Opening the study…"), example.build))
                if self._document.tab not in example.tabs:
                    self._context.tab_wanted.emit(HOME)

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        with self._context.attempting():
            looking = partial(changed_on_disk, path, self._digests.get(path, ""))
            if not self._context.wait_for(_("Saving the study…"), looking):
                return self._write(path)
            question = _(
                "“{name}” was changed on disk, by someone else or in another window, since you "
                "opened or saved it. Saving over it would lose those changes."
            ).format(name=path.name)
            answer = self._context.dialogs.ask(question, [_("Save a copy…"), _("Overwrite")])
            return self.save_as() if answer == 0 else answer == 1 and self._write(path)
        return False

    def save_as(self) -> bool:
        known = self._document.path
        name = known.stem if known else self._context.study.info.title or _("Untitled")
        kinds = {SUFFIX: _("PlantRel study")}
        path = self._context.dialogs.file_to_save(_("Save as"), name + SUFFIX, kinds)
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        commit_typing()
        if not self._document.is_modified:
            return True
        question = _("The study has changes that are not saved. Save them first?")
        answer = self._context.dialogs.ask(question, [_("Save"), _("Discard")])
        return self.save() if answer == 0 else answer == 1

    def _write(self, path: Path) -> bool:
        commit_typing()
        study = self._context.study
        with self._context.attempting():
            saving = partial(save_study, study, path)
            self._digests[path] = self._context.wait_for(_("Saving the study…"), saving)
            self._document.mark_saved(path)
            self._remember(path)
            self._context.said.emit(_("Saved {name}.").format(name=path.name))
            return True
        return False

    def _recover(self, copy: Copy) -> bool:
        with self._context.attempting():
            study = self._context.wait_for(_("Opening the study…"), partial(open_study, copy.path))
            home = copy.home()
            path = Path(home.path) if home.path else None
            self._digests |= {path: home.digest} if path else {}
            self._document.load(study, path, modified=True)
            self.autosave.save_now()
            if self.autosave.wait():  # the old copy goes only once there is a new one
                copy.delete()
            return True
        return False

    def _home(self) -> Home:
        path = self._document.path
        return Home(str(path.absolute()), self._digests.get(path, "")) if path else Home()

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.absolute(), *self.recent()]))[:MOST_RECENT]
        self._context.settings.setValue("recent", "\n".join(map(str, paths)))
