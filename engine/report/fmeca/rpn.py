"""A sheet ranked by its own scores."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Ints
from engine.core.formatting import number, whole
from engine.core.i18n import N_, _, ngettext
from engine.report.blocks import Block, Field, Finding, Listing
from engine.report.fmeca.matrix import Bands, RiskMatrix, risk_matrix
from engine.report.fmeca.wording import Wording, observed_field, rank_field, spans, two_digits
from engine.study.fmeca.actions import actions_of
from engine.study.fmeca.rpn import TOP_SEVERITY, ByRpn
from engine.study.kinds.fmeca.scores import BEFORE

ROWS_NAMED = 2


class RpnWording(Wording[ByRpn]):
    needs = N_("A row is ranked once it has its scores for severity, occurrence and detection.")
    inputs = tuple(BEFORE.values())

    def findings(self) -> Iterator[Finding]:
        yield Finding(" ".join([self._first(), *self._since_done()]))
        if len(self.ranked.misplaced):
            yield Finding(self._misplaced(), "caution")
            yield from self.doubts()
        if len(severe := self.ranked.most_severe):
            text = _("Of top severity, whatever their RPN: {names}.")
            yield Finding(text.format(names=self.names(severe)))
        if stale := sum(problem.code == "rpn_disagrees" for problem in self.ranked.problems):
            text = ngettext(
                "{count} typed RPN is not the product of its scores. The product is used.",
                "{count} typed RPNs are not the products of their scores. The products are used.",
                stale,
            )
            yield Finding(text.format(count=whole(stale)), "caution")

    def fields(self, rows: Ints) -> dict[str, Field]:
        ranked = self.ranked
        return {
            "rank": rank_field(ranked.rank, ranked.status, rows),
            "value": Field(_("RPN"), ranked.value[rows], rpn_text, self.note()),
            **observed_field(ranked.observed, rows),
        }

    def blocks(self) -> list[Block]:
        ranked, keys = self.ranked, self._keys()
        blocks: list[Block] = [self.ranking(*keys), *self.pareto(_("Share of the total RPN"))]
        if len(rows := ranked.most_severe):
            scores = (self.typed_field(key, rows) for key in keys)
            note = _("Severity {score} or more, whatever the RPN.").format(
                score=whole(np.ceil(TOP_SEVERITY * self.sheet.score_scales.top("S")))
            )
            rpn = self.fields(rows)["value"]
            blocks.append(self.listing(_("Top severity"), rows, *scores, rpn, note=note))
        if not np.isnan(ranked.observed.rate[ranked.order]).all():
            blocks.append(self._against_records())
        return blocks

    def matrix(self) -> RiskMatrix | None:
        scales, table = self.sheet.score_scales, self.sheet.table
        if not self._keys():
            return None
        across, up = (
            Bands.of_scores(_(table.column(key).label), scales.scores(scale), table.numbers(key))
            for scale, key in list(BEFORE.items())[:2]
        )
        return risk_matrix(_("Risk matrix"), across, up, self.ranked)

    def note(self) -> str:
        keys = self._keys()
        if not keys:
            return _("The risk priority number as typed, since the sheet has no scores.")
        text = _(
            "Risk priority number: severity × occurrence × detection, with severity up to {top}."
        )
        if BEFORE["D"] not in keys:
            text = _("Risk priority number: severity × occurrence, with severity up to {top}.")
        return text.format(top=number(self.sheet.score_scales.top("S")))

    def method(self) -> list[str]:
        caveat = _(
            "Ties share a rank. Scores are only in order, so twice the RPN is not twice the risk, "
            "and a severe failure can have a low one. The rank is that before any action."
        )
        method = [f"{self.note()} {caveat}"]
        if not np.isnan(self.ranked.observed.rate).all():
            method.append(
                _(
                    "A linked row's observed rate is its data set's failures over the years "
                    "watched, with Poisson's exact 90% range. The occurrence scale turns a rate "
                    "into a score. A row is misplaced where every rate in the range earns a score "
                    "that is a fifth of the scale or more from its own."
                )
            )
        return method

    def _keys(self) -> list[str]:
        given = self.sheet.table.given
        return [key for key in self.inputs if given(key).any() and given(BEFORE["O"]).any()]

    def _first(self) -> str:
        ranked = self.ranked
        leaders, first = np.flatnonzero(ranked.rank == 1), int(ranked.order[0])
        rpn = rpn_text(ranked.value[first])
        if len(leaders) > 1:
            text = _("These tie for the highest risk priority number (RPN), {rpn}: {names}.")
            return text.format(rpn=rpn, names=self.names(leaders))
        if scores := " × ".join(self.sheet.table.text(first, key) for key in self._keys()):
            rpn = f"{scores} = {rpn}"
        text = _("{name} has the highest risk priority number (RPN): {rpn}.")
        return text.format(name=ranked.name(first), rpn=rpn)

    def _since_done(self) -> Iterator[str]:
        """A finished action may have left another row on top."""
        ranked = self.ranked
        lowered = actions_of(self.sheet).done & ~np.isnan(ranked.after)
        now = np.where(lowered, ranked.after, ranked.value)[ranked.order]
        if ranked.rank[top := ranked.order[now.argmax()]] > 1:
            text = _("With the actions that are done, the highest is now {name}, at {rpn}.")
            yield text.format(name=ranked.name(top), rpn=rpn_text(now.max()))

    def _misplaced(self) -> str:
        ranked, observed = self.ranked, self.ranked.observed
        text = _(
            "{name} fails {rate} times a year ({count} on record), which is occurrence {earned}, "
            "not {scored}: rank {other}, not {rank}."
        )
        said = [
            text.format(
                name=ranked.name(row),
                rate=two_digits(observed.rate[row]),
                count=whole(observed.failures[row]),
                earned=number(ranked.earned[row]),
                scored=ranked.table.text(row, BEFORE["O"]),
                other=whole(ranked.earned_rank[row]),
                rank=whole(ranked.rank[row]),
            )
            for row in ranked.misplaced[:ROWS_NAMED].tolist()
        ]
        if len(rest := ranked.misplaced[ROWS_NAMED:]):
            said.append(_("Also misplaced: {names}.").format(names=self.names(rest)))
        return " ".join([_("The records disagree with the scores."), *said])

    def _against_records(self) -> Listing:
        ranked, observed = self.ranked, self.ranked.observed
        linked = ranked.order[~np.isnan(observed.rate[ranked.order])]
        rows = np.r_[ranked.misplaced, linked[~np.isin(linked, ranked.misplaced)]]
        scored, far = self.typed_field(BEFORE["O"], rows), len(ranked.misplaced)
        words = _("scored too low"), _("scored too high")
        verdicts = [
            words[int(ranked.earned[r] < s)]
            for r, s in zip(rows[:far], scored.values, strict=False)
        ]
        return self.listing(
            _("Scores against records"),
            rows,
            Field(_("Failures"), observed.failures[rows], whole),
            *observed_field(observed, rows).values(),
            Field(_("Range"), spans(observed.low[rows], observed.high[rows], 2)),
            scored,
            Field(_("Score by the records"), ranked.earned[rows]),
            Field(_("Rank by the records"), ranked.earned_rank[rows], whole),
            Field(_("Misplaced"), verdicts + [""] * (len(rows) - far)),
            note=_("By the rates of the occurrence scale, with the other rows as they are scored."),
        )


def rpn_text(rpn: float) -> str:
    return number(rpn, 6)
