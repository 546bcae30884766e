"""Putting every question to a study."""

from dataclasses import replace

from engine.core.discovery import declared_in
from engine.core.i18n import _, language, speaking
from engine.core.problems import InputError
from engine.core.progress import map_in_stages
from engine.report.brief.gathering import gap_of
from engine.report.brief.model import Answer, Answered, Brief, Gap, Question, Unanswered
from engine.report.title_block import title_block
from engine.study.model import Info, Study
from engine.study.naming import with_names_translated


def questions() -> list[Question]:
    return sorted(declared_in("engine.report.brief.questions", Question), key=lambda q: q.order)


def compose_brief(study: Study, in_language: str | None = None) -> Brief:
    with speaking(in_language or language()):
        study, asked = study.followed(), questions()
        named = with_names_translated(study)  # the fingerprint stays that of the study itself
        replies = map_in_stages(lambda question: _reply(question, named), asked)
        pairs = list(zip(asked, replies, strict=True))
        answered = [Answered(q.key, _(q.title), one) for q, one in pairs if isinstance(one, Answer)]
        lacking = [Unanswered(q.key, _(q.title), one) for q, one in pairs if isinstance(one, Gap)]
        return with_details(Brief(study, "", (), answered, lacking, language()), study.info)


def with_details(brief: Brief, info: Info) -> Brief:
    """The same answers under another title block and note."""
    study = brief.study.changed(info=info)
    with speaking(brief.language):
        title, facts = info.title or _("Reliability brief"), title_block(study)
    return replace(brief, study=study, title=title, title_block=facts, note=info.notes.strip())


def _reply(question: Question, study: Study) -> Answer | Gap:
    try:
        return question.reply(study)
    except InputError as error:
        return gap_of(error.problem)
