"""Pairs the limits of two documents, and says in what each pair differs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from extractor.analysis.comparison.limit_rows import are_alternatives, formula_for, row_key, side_of, unit_group
from extractor.analysis.comparison.model import Item, Source, Statement
from extractor.analysis.comparison.phrases import listed
from extractor.analysis.comparison.verdicts import verdict_on_figures
from extractor.analysis.reconciliation.model import Row, Side, phrase
from extractor.analysis.reconciliation.qualifiers import compare_qualifiers, figures_in
from extractor.analysis.reconciliation.sides import (
    Outcome,
    Text,
    by_equality,
    judged,
    likeness_of,
    row_for,
    without_value,
)
from extractor.analysis.redline import differ_only_in_wording
from extractor.extract.unread import FIGURE_KINDS
from extractor.model import Criterion, Fact, Limit, Measure, Unread
from extractor.model.measure import LIFTS
from extractor.store.similarity.measure import NEARLY_THE_SAME
from extractor.text.normalise import skeleton

_CUSTOMARY_SCOPES = ("manager_at_custodian", "manager")
"""In the agreement, and in the other document."""


@dataclass(slots=True, eq=False)
class _Group:
    """The limits of one row of the comparison, in one document."""

    text: Text
    item: Item
    limits: list[Limit]
    statements: list[Statement]

    @property
    def formula(self) -> Measure:
        return formula_for(self.limits[0])

    @property
    def figures(self) -> set[tuple[object, ...]]:
        return {each.figure for each in self.statements}

    def side(self) -> Side:
        return Side(status="stated", statements=tuple(self.statements))

    def side_against(self, other: "_Group", *, with_cure: bool) -> Side:
        """With what it measures, if the other measures something else, and the words of its cure if that differs."""
        language, item = self.text.language, self.item
        name = item.label if item.label != other.item.label else ""
        basis = listed([name, item.basis], language) if name or item.basis != other.item.basis else ""
        statements = list(self.statements)
        if with_cure:
            last, cures = statements[-1], self._cure_sources()
            details = last.details if cures else (*last.details, phrase("no_cure", language))
            statements[-1] = replace(last, details=details, sources=tuple(dict.fromkeys((*last.sources, *cures))))
        return Side(status="stated", statements=tuple(statements), basis=basis)

    def _cure_sources(self) -> list[Source]:
        stated = ((self.text.clauses.get(each.cure_clause or ""), each.cure_text) for each in self.limits)
        return [
            Source(clause=at.path, citation=at.citation, quote=words, page=at.place_at(at.text.find(words)).page)
            for at, words in stated
            if at and words
        ]


def limit_rows(agreement: Text, other: Text) -> Iterator[Row]:
    ours, theirs = _groups(agreement), _groups(other)
    shared = [key for key in ours if key in theirs]
    for groups in (ours, theirs):
        _fold_restatements(groups, shared)
    pairs = [(ours.pop(key), theirs.pop(key)) for key in shared] + _pair_the_rest(ours, theirs)
    yield from (_row_of_pair(*pair) for pair in pairs)
    for group in ours.values():
        yield row_for("limit", group.item, group.side(), _lacking(other, group))
    for group in theirs.values():
        row = row_for("limit", group.item, _lacking(agreement, group), group.side())
        # A summary that has no limits at all has dropped their list.
        dropped = row.agreement.status == "outside_summary" and not agreement.agreement.limits
        yield replace(row, is_customary=True) if dropped else row


def _lacking(text: Text, group: _Group) -> Side:
    """Only a sentence with a figure of the limit's kind that was not understood can hide it."""
    limit = group.limits[0]
    kind = FIGURE_KINDS.get(unit_group(limit))
    doubtful: list[Fact] = [each for each in text.agreement.unread if each.kind == kind]
    doubtful += (each for each in text.agreement.limits if each.concept == "other" and each.unit == limit.unit)
    mentions = text.reading.mentions.about(group.item, "unread_figure") if doubtful else []
    suspects = [
        text.source("limits" if isinstance(each, Limit) else "unread", each)
        for each in doubtful
        if any(source.clause == each.clause and source.quote[:-1] in each.quote for source in mentions)
        or (isinstance(each, Unread) and likeness_of(each.quote, limit.quote) >= NEARLY_THE_SAME)
    ]
    if suspects:
        return without_value("not_read", suspects, text.language)
    side = text.side(group.item)
    return text.silence() if side.status == "not_read" else side


def _groups(text: Text) -> dict[str, _Group]:
    limits = defaultdict(list)
    for limit in text.agreement.limits:
        limits[row_key(limit)].append(limit)
    reading = text.reading
    return {key: _Group(text, reading.items[key], own, list(reading.statements[key])) for key, own in limits.items()}


def _fold_restatements(groups: dict[str, _Group], shared: list[str]) -> None:
    """A limit that is repeated in looser words, as a strategy does, is no limit that the other document lacks."""
    for key, group in list(groups.items()):
        if key in shared or group.formula.complete or group.item.name == "other":
            continue
        home = next((groups[each] for each in shared if _restates(group, groups[each])), None)
        if home:
            home.limits += group.limits
            home.statements += groups.pop(key).statements


def _restates(group: _Group, home: _Group) -> bool:
    first, second = ((each.item.name, each.limits[0].base, each.limits[0].scope) for each in (group, home))
    return first == second and group.figures <= home.figures


def _pair_the_rest(ours: dict[str, _Group], theirs: dict[str, _Group]) -> list[tuple[_Group, _Group]]:
    """Those that bound much the same thing by another formula, the closest first. They are taken out of both."""
    candidates = [
        (near, one, other) for one, other in product(ours, theirs) if (near := _nearness(ours[one], theirs[other]))
    ]
    pairs = []
    for _, one, other in sorted(candidates, key=lambda candidate: candidate[0], reverse=True):
        if one in ours and other in theirs:
            pairs.append((ours.pop(one), theirs.pop(other)))
    return pairs


def _nearness(one: _Group, other: _Group) -> tuple[bool, bool, float] | None:
    first, second = one.limits[0], other.limits[0]
    alike = likeness_of(first.quote, second.quote)
    same_figure = bool(one.figures & other.figures)
    same_side = side_of(first) == side_of(second)
    same_concept = first.concept == second.concept != "other"
    is_variant = same_side and (same_concept or (same_figure and are_alternatives(one.formula, other.formula)))
    is_reworded = alike >= NEARLY_THE_SAME and (first.value, first.unit) == (second.value, second.unit)
    return (same_concept, same_figure, alike) if is_variant or is_reworded else None


def _row_of_pair(ours: _Group, theirs: _Group) -> Row:
    words = ours.text.words_around(ours.limits), theirs.text.words_around(theirs.limits)
    outcomes = {"figure": by_equality(ours.figures, theirs.figures), **_formula_outcomes(ours, theirs)}
    for aspect in ("condition", "exception"):
        first, second = ([getattr(limit, aspect) for limit in group.limits] for group in (ours, theirs))
        if outcomes[aspect] == "same":
            outcomes[aspect] = compare_qualifiers(first, second, *words)
    outcomes["cure"] = _cure_outcome(ours.limits, theirs.limits)
    is_narrower = (ours.formula.scope, theirs.formula.scope) == _CUSTOMARY_SCOPES
    if is_narrower and ours.formula.pool == theirs.formula.pool:
        del outcomes["scope"]
    with_cure = outcomes["cure"] != "same"
    sides = ours.side_against(theirs, with_cure=with_cure), theirs.side_against(ours, with_cure=with_cure)
    is_apart = any(side.basis for side in sides)
    row = judged(row_for("limit", replace(ours.item, basis="") if is_apart else ours.item, *sides), outcomes)
    if row.status == "same" and is_narrower:
        return replace(row, status="narrower_scope", is_customary=True)
    if "figure" in row.differs_in and not is_apart:
        return replace(row, verdict=verdict_on_figures(ours.statements, theirs.statements, "limit"))
    return row


def _formula_outcomes(ours: _Group, theirs: _Group) -> dict[str, Outcome]:
    one, other = ours.formula, theirs.formula
    first, second = ours.limits[0], theirs.limits[0]
    outcomes = {
        "base": by_equality(one.against, other.against),
        "measure": by_equality((one.counted, one.quantity, one.per), (other.counted, other.quantity, other.per)),
        "scope": by_equality((one.scope, one.pool), (other.scope, other.pool)),
        "condition": by_equality(*({each for each in own.when if each.subject not in LIFTS} for own in (one, other))),
        "exception": by_equality(_lifts(ours), _lifts(theirs)),
    }
    if (one.complete and other.complete) or ours.item.key == theirs.item.key:
        return outcomes
    # What is missing from a formula may be among its unread words, so only the words can settle it.
    if "differs" not in outcomes.values() and differ_only_in_wording(first.quote, second.quote):
        return outcomes
    outcomes["measure"] = "unsure"
    outcomes["base"] = "unsure" if outcomes["base"] == "differs" and first.base == second.base else outcomes["base"]
    return outcomes


def _lifts(group: _Group) -> set[Criterion]:
    return {each for limit in group.limits for each in formula_for(limit).when if each.subject in LIFTS}


def _cure_outcome(ours: list[Limit], theirs: list[Limit]) -> Outcome:
    first, second = _cures(ours), _cures(theirs)
    if first == second:
        return "same"
    return "unsure" if any(each.cure == "unclear" for each in (*ours, *theirs)) else "differs"


def _cures(limits: list[Limit]) -> set[tuple[object, ...]]:
    """To be left out of the cure period, and to be given none, come to the same."""
    return {_cure(limit) for limit in limits if limit.cure not in (None, "excluded")}


def _cure(limit: Limit) -> tuple[object, ...]:
    if limit.cure == "unclear":
        return limit.cure, skeleton(limit.cure_text or "")
    if limit.cure in ("period", "sell") and limit.cure_amount is None:
        return limit.cure, figures_in(limit.cure_text)
    return limit.cure, limit.cure_amount, limit.cure_unit
