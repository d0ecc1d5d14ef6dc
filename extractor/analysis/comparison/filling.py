"""Fills what a custody agreement leaves open from the fund's contract, and then from its prospectus."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from extractor.analysis.comparison.cells import answer_of, is_alternative
from extractor.analysis.comparison.items import named_item, term_kind
from extractor.analysis.comparison.model import Item, Statement, Status
from extractor.analysis.comparison.phrases import phrase
from extractor.analysis.comparison.reading import Backing, Reading, read_agreement
from extractor.model import Agreement
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language, entries

R = TypeVar("R", bound=Reading)
Beside = Sequence[tuple[str, Agreement]]
"""The documents in force beside an agreement, each with its edition. The one that outranks the other comes first."""

_OPEN: tuple[Status, ...] = ("not_stated", "outside_summary", "fund_contract", "not_read")
_BETWEEN_THE_PARTIES = ("instructions", "disputes")
"""On these topics the contract's terms are about something else: its own disputes are not the agreement's."""


def filled(own: R, beside: Beside, language: Language) -> R:
    """What is filled depends on no other fund, so that it can be stored."""
    if not beside:
        return own
    items, statements, formulas = dict(own.items), dict(own.statements), dict(own.formulas)
    reading = replace(own, items=items, statements=statements, formulas=formulas, filled=set(), fee_sources={})
    for edition, agreement in beside:
        backing = Backing(agreement.document.kind, edition, read_agreement(agreement, language))
        fillings = list(_fillings(own, reading, backing, language))
        for name in (name for name in _fees() if not _has_value(reading, name)):
            is_filled = any(item.name == name for item, _ in fillings)
            is_asked = "fees" in backing.reading.topics and _leaves_open(own, name, language)
            if is_filled or (is_asked and name not in reading.fee_sources):
                reading.fee_sources[name] = backing
                # Its pointer to the contract has been followed.
                for key in [key for key, each in items.items() if each.name == name]:
                    del items[key], statements[key]
        for item, found in fillings:
            items[item.key], statements[item.key] = item, found
            reading.filled.add(item.key)
            if item.key in backing.reading.formulas:
                formulas[item.key] = backing.reading.formulas[item.key]
    return reading


def _fillings(
    own: Reading, so_far: Reading, backing: Backing, language: Language
) -> Iterator[tuple[Item, list[Statement]]]:
    for item in backing.reading.items.values():
        valued = [each for each in backing.reading.statements[item.key] if each.value is not None]
        if not valued or _is_answered(item, valued, so_far, backing.reading):
            continue
        status, said = answer_of(item, own, language)
        if item.kind == "fee" and status == "not_applicable":
            status = "fund_contract" if own.deferral(item) or item.name in own.items else "not_stated"
        is_the_funds = item.kind in ("fee", "limit", "term") and item.topic not in _BETWEEN_THE_PARTIES
        if status == "fund_contract" or (status in _OPEN and is_the_funds):
            remark = _remark(item, status, said[0], language)
            yield item, [backing.labelled(each, language, status, remark) for each in valued]


def _is_answered(item: Item, valued: list[Statement], reading: Reading, other: Reading) -> bool:
    """Also on another basis: setting two wordings of one limit against each other is for `reconcile`."""
    stated = [each for each in reading.items.values() if any(s.value is not None for s in reading.statements[each.key])]
    if item.kind != "limit":
        named = [each for each in stated if each.name == item.name]
        return any(each.key == item.key or not (each.share_class and item.share_class) for each in named)
    figures = {each.figure for each in valued}
    quotes = {skeleton(source.quote) for each in valued for source in each.sources}
    for each in (each for each in stated if each.kind == "limit"):
        alike = [said for said in reading.statements[each.key] if said.figure in figures]
        is_near = is_alternative(item, other.formulas.get(item.key), each, reading.formulas.get(each.key))
        is_same_sentence = any(skeleton(source.quote) in quotes for said in alike for source in said.sources)
        if each.key == item.key or each.label == item.label or (alike and is_near) or is_same_sentence:
            return True
    return False


def _remark(item: Item, status: Status, said: Statement, language: Language) -> str:
    """What the agreement itself says, where a reader might take the value for its own."""
    if status == "not_read":
        first = said.sources[0]
        return phrase("agreement_mentions", language, clause=first.clause, text=first.quote)
    if item.kind != "limit" or status == "fund_contract":
        return ""
    return phrase("supervision_unknown" if status == "outside_summary" else "not_supervised", language)


def _has_value(reading: Reading, name: str) -> bool:
    keys = (key for key, item in reading.items.items() if item.name == name)
    return any(each.value is not None for key in keys for each in reading.statements[key])


def _leaves_open(own: Reading, fee: str, language: Language) -> bool:
    status, _ = answer_of(named_item("fee", fee, None, language), own, language)
    return status in ("fund_contract", "outside_summary")


def _fees() -> list[str]:
    return [name for name in entries("terms") if term_kind(name) == "fee"]
