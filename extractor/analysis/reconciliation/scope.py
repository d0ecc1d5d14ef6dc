"""What two documents allow and ban, an instrument at a time."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from extractor.analysis.comparison.items import LIMITS_TOPIC
from extractor.analysis.comparison.model import Item, Source, Statement
from extractor.analysis.reconciliation.model import Row, Side, phrase
from extractor.analysis.reconciliation.qualifiers import figures_in
from extractor.analysis.reconciliation.sides import Outcome, Text, by_equality, judged, row_for, without_value
from extractor.model import Instrument
from extractor.vocabulary import Language, entries, label

_OPPOSITE = {"allowed": "banned", "banned": "allowed"}
_FEW = 3

_Scope = dict[tuple[str, str], list[Instrument]]
"""By instrument and status."""


def scope_rows(agreement: Text, other: Text) -> Iterator[Row]:
    for row in _rows(agreement, other):
        # Summaries seldom take in the chapter on prohibited acts.
        is_left_out = row.agreement.status == "outside_summary" and row.key.endswith(":banned")
        yield replace(row, is_customary=True) if is_left_out else row


def _rows(agreement: Text, other: Text) -> Iterator[Row]:
    ours, theirs = _scope(agreement), _scope(other)
    for status in _OPPOSITE:
        own = sum(its_status == status for _, its_status in ours)
        lacking = [key for key in theirs if key[1] == status and not any((key[0], each) in ours for each in _OPPOSITE)]
        if len(lacking) > max(_FEW, 2 * own):
            yield _row_of_whole_list(agreement, other, [each for key in lacking for each in theirs.pop(key)])
    for name, status in ours | theirs:
        item = _item(name, status, agreement.language)
        if (name, status) in ours and (name, status) in theirs:
            sides = _stated(agreement, ours[name, status]), _stated(other, theirs[name, status])
            yield judged(
                row_for("scope", item, *sides), {"condition": _narrowing(ours[name, status], theirs[name, status])}
            )
        elif _is_opposed(name, status, ours, theirs):
            sides = _stated(agreement, ours[name, status]), _stated(other, theirs[name, _OPPOSITE[status]])
            row = replace(row_for("scope", item, *sides), label=label("instruments", name, agreement.language))
            yield judged(row, {"permission": "differs"})
        elif not _is_opposed(name, status, theirs, ours):
            yield row_for("scope", item, _side(agreement, ours, name, status), _side(other, theirs, name, status))


def _scope(text: Text) -> _Scope:
    scope: _Scope = defaultdict(list)
    for each in text.agreement.instruments:
        scope[each.instrument, each.status].append(each)
    return dict(scope)


def _is_opposed(name: str, status: str, one: _Scope, other: _Scope) -> bool:
    """One says only this of the instrument, and the other only the opposite. A ban on a part opposes nothing."""
    opposite = name, _OPPOSITE[status]
    if (name, status) not in one or opposite not in other or opposite in one:
        return False
    bans = one[name, status] if status == "banned" else other[opposite]
    return any(not each.qualifier for each in bans)


def _narrowing(ours: list[Instrument], theirs: list[Instrument]) -> Outcome:
    """By the terms and ratings that narrow it. One that was not read for an entry may still stand in its sentence."""
    figures = [{figure for each in own for figure in figures_in(each.qualifier)} for own in (ours, theirs)]
    quoted = [{figure for each in own for figure in figures_in(each.quote)} for own in (ours, theirs)]
    if all(figures) or not (figures[0] <= quoted[1] and figures[1] <= quoted[0]):
        return by_equality(*figures)
    return "same"


def _item(name: str, status: str, language: Language) -> Item:
    text = phrase(status, language, what=label("instruments", name, language))
    return Item(key=f"{name}:{status}", kind="limit", name=name, topic=LIMITS_TOPIC, section="", label=text)


def _row_of_whole_list(agreement: Text, other: Text, listed: list[Instrument]) -> Row:
    """One row where the agreement lacks most of what is allowed, or of what is banned: it has no such list."""
    status, language = listed[0].status, agreement.language
    item = replace(_item("all", status, language), label=phrase(f"all_{status}", language))
    names = dict.fromkeys(label("instruments", each.instrument, language) for each in listed)
    sources = dict.fromkeys(replace(other.source("instruments", each), kind=None, fact=None) for each in listed)
    stated = Statement(text=phrase("comma", language).join(names), value=status, sources=tuple(sources))
    ours = agreement.silence()
    if ours.status == "not_stated" and (deferral := agreement.reading.mentions.deferral("limits")):
        ours = without_value("fund_contract", [deferral], language)
    return row_for("scope", item, ours, Side(status="stated", statements=(stated,)))


def _side(text: Text, scope: _Scope, name: str, status: str) -> Side:
    if (name, status) in scope:
        return _stated(text, scope[name, status])
    # 债券 alone takes in every kind of bond, but not where some kinds are listed.
    group = entries("instruments")[name].group if name in entries("instruments") else None
    lists_kinds = any(
        entries("instruments")[each].group == group for each, _ in scope if each in entries("instruments")
    )
    if group and (group, status) in scope and not lists_kinds:
        return _stated(text, scope[group, status])
    mentions = _mentions(text, name, status)
    return without_value("not_read", mentions, text.language) if mentions else text.silence()


def _stated(text: Text, own: list[Instrument]) -> Side:
    by_qualifier = defaultdict(list)
    for each in own:
        by_qualifier[each.qualifier].append(text.source("instruments", each))
    status = own[0].status
    statements = (
        Statement(
            text=label("statuses", status, text.language),
            value=status,
            condition=qualifier,
            details=(qualifier,) if qualifier else (),
            sources=tuple(sources),
        )
        for qualifier, sources in by_qualifier.items()
    )
    return Side(status="stated", statements=tuple(statements))


def _mentions(text: Text, name: str, status: str) -> list[Source]:
    read = {(each.clause, each.quote) for each in text.agreement.instruments}
    found = text.reading.mentions.ruling_on(name, status) if name in entries("instruments") else []
    return [each for each in found if (each.clause, each.quote) not in read]
