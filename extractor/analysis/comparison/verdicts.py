"""Holds one cell against another: stricter, looser or the same."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.analysis.comparison.model import Cell, RowKind, Statement, Verdict
from extractor.analysis.comparison.phrases import aspects_text, listed, phrase
from extractor.analysis.strictness import Bound, strictness
from extractor.vocabulary import Language, label


def held_against(cell: Cell, benchmark: Cell, kind: RowKind, language: Language) -> Cell:
    verdict = _verdict(cell, benchmark, kind)
    differs_in = differing_aspects(cell, benchmark) if verdict == "same" else ()
    text = label("verdicts", verdict, language)
    if verdict == "same" and any(each.cure_is_unclear for each in (*cell.statements, *benchmark.statements)):
        differs_in = tuple(each for each in differs_in if each != "cure")
        text = listed([_same_but(differs_in, language), phrase("cure_unknown", language)], language)
    elif differs_in:
        text = _same_but(differs_in, language)
    elif verdict == "same" and cell.status != "stated":
        text = ""
    return replace(cell, verdict=verdict, differs_in=differs_in, verdict_text=text)


def _same_but(differs_in: tuple[str, ...], language: Language) -> str:
    aspects = aspects_text(differs_in, language)
    return phrase("same_but", language, aspects=aspects) if aspects else phrase("same_figure", language)


def _verdict(cell: Cell, benchmark: Cell, kind: RowKind) -> Verdict:
    match cell.status, benchmark.status:
        case "stated", "stated":
            return verdict_on_figures(cell.statements, benchmark.statements, kind)
        case "stated", "not_stated":
            return "extra"
        case "not_stated", "stated":
            return "missing"
        case "not_stated", "not_stated":
            return "same"
    return "unknown"


def verdict_on_figures(stated: Sequence[Statement], benchmark: Sequence[Statement], kind: RowKind) -> Verdict:
    """With several values, a direction is given only if all that the two do not share point the same way."""
    shared = {each.figure for each in stated} & {each.figure for each in benchmark}
    own, theirs = ([each for each in side if each.figure not in shared] for side in (stated, benchmark))
    if not own and not theirs:
        return "same"
    if kind == "limit" and not (own and theirs):
        # One more limit of a kind loosens nothing, however wide it is.
        return "different"
    verdicts = {order_of(one, other) for one in own or stated for other in theirs or benchmark}
    return verdicts.pop() if len(verdicts) == 1 else "different"


def order_of(one: Statement, other: Statement) -> Verdict:
    if one.comparator is None or other.comparator is None or one.value is None or other.value is None:
        return "different"
    if one.unit == other.unit == "t_plus" and (one.value == 0) != (other.value == 0):
        # Where money is due on T itself, T is mostly the settlement day and not the day of the deal.
        return "different"
    order = strictness(Bound(one.comparator, one.value, one.unit), Bound(other.comparator, other.value, other.unit))
    if order == "same" and one.time != other.time:
        order = strictness(Bound("<=", one.time or "24:00", "time"), Bound("<=", other.time or "24:00", "time"))
    return "different" if order == "incomparable" else order


def differing_aspects(cell: Cell, benchmark: Cell) -> tuple[str, ...]:
    return tuple(
        aspect
        for aspect in cell.statements[0].aspects
        if {each.aspects[aspect] for each in cell.statements} != {each.aspects[aspect] for each in benchmark.statements}
    )
