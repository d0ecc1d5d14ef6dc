"""Drafts a playbook from signed agreements: what we usually got is preferred, and what we have signed is acceptable."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from extractor.analysis.checks.offers import NO_NAMES, Signed, stands_alone, with_names
from extractor.analysis.strictness import Bound, magnitude, strictness
from extractor.model import Agreement, Fact
from extractor.store.labels import quantity
from extractor.text.normalise import normalise
from extractor.text.numerals import format_number
from extractor.vocabulary import Language, entries, label

Side = Literal["manager", "custodian"]
DRAFTED_FROM = ("terms", "fees", "positions", "cross_references")
"""The facts that it looks at."""

_FEE = "custody_fee"
# The terms on which the parties bargain, with the bound that serves the manager. The custodian wants the other.
_MANAGER_WANTS = {_FEE: "<=", "fee_payment": ">=", "instruction_cutoff": ">=", "instruction_lead_time": "<="}
_CHOSEN = ("dispute_forum", "arbitration_seat")
_BOUND_KEYS = {"<=": "at_most", ">=": "at_least"}
_SOURCES_SHOWN = 3


class _Value(NamedTuple):
    value: Decimal | str
    unit: str | None = None


@dataclass
class _Given:
    """The agreements that give one value or answer."""

    places: dict[str, str] = field(default_factory=dict)
    """By title, the citation."""
    wording: tuple[str, str] | None = None
    """A sentence that says nothing else, and its place."""


_Tally = dict[_Value, _Given]


def draft_playbook(signed: Iterable[Signed], side: Side, day: date, language: Language) -> str:
    """TOML with comments. The agreements are taken one at a time, and none is kept."""
    tallies: dict[tuple[str, str | None], _Tally] = defaultdict(lambda: defaultdict(_Given))
    count = 0
    for each in signed:
        count += 1
        _add(each, tallies)
    writer = _Writer(side, count, language)
    rules = [
        *(writer.term(key, of_type, tally) for (key, of_type), tally in _terms_in_order(tallies)),
        *(writer.position(key, tallies.get((key, None), {})) for key in entries("questions")),
    ]
    return "\n\n".join("\n".join(lines) for lines in ([*writer.head(day)], *map(list, rules)) if lines) + "\n"


def _add(signed: Signed, tallies: Mapping[tuple[str, str | None], _Tally]) -> None:
    agreement = signed.agreement
    citations = {each.path: each.citation for each in agreement.clauses}
    stated: list[tuple[str, _Value, Fact]] = [
        *((each.kind, _Value(each.rate, "percent"), each) for each in agreement.fees if each.rate is not None),
        *((each.key, _Value(each.value, each.unit), each) for each in agreement.terms if each.key != _FEE),
        *((each.key, _Value(each.answer), each) for each in agreement.positions),
    ]
    for key, value, fact in stated:
        # A money fund's fee is no precedent for a stock fund's.
        given = tallies[key, agreement.profile.fund_type if key == _FEE else None][value]
        citation = citations.get(fact.clause, fact.clause)
        given.places.setdefault(signed.title, citation)
        if given.wording is None and _can_be_offered(fact, agreement, [each for _, _, each in stated]):
            given.wording = with_names(fact.quote, agreement, NO_NAMES), f"{signed.title} {citation}"


def _can_be_offered(fact: Fact, agreement: Agreement, stated: Sequence[Fact]) -> bool:
    others = (each for each in (*stated, *agreement.cross_references) if each is not fact)
    is_shared = any((each.clause, each.start) == (fact.clause, fact.start) for each in others)
    return not is_shared and normalise(fact.quote).endswith("。") and stands_alone(fact.quote)


def _terms_in_order(
    tallies: Mapping[tuple[str, str | None], _Tally],
) -> Iterator[tuple[tuple[str, str | None], _Tally]]:
    for key in (*_MANAGER_WANTS, *_CHOSEN):
        for of_type in (None, *entries("fund_types")):
            if tally := tallies.get((key, of_type)):
                yield (key, of_type), tally


@dataclass(frozen=True)
class _Writer:
    side: Side
    count: int
    language: Language

    def head(self, day: date) -> Iterator[str]:
        side = label("parties", self.side, self.language)
        for line in ("drafted", "read_first", "how_terms", "how_positions", "about_wording"):
            yield self._comment(line, count=self.count, side=side)
        yield from ("", "[playbook]", 'id = "house"', f"name = {_toml(self._say('name'))}", f"date = {day}")

    def term(self, key: str, fund_type: str | None, tally: _Tally) -> Iterator[str]:
        name = label("terms", key, self.language)
        yield f"# {name} · {label('fund_types', fund_type, self.language)}" if fund_type else f"# {name}"
        yield from self._counts(tally, {each: quantity(*each, self.language) for each in tally})
        usual = max(tally, key=lambda each: (len(tally[each].places), self._merit(key, each)))
        demands = [*self._bounds(key, usual, tally)] if key in _MANAGER_WANTS else [*self._choices(usual, tally)]
        if not demands:
            yield self._comment("no_order")
            return
        yield f"[rules.{key}_{fund_type}]" if fund_type else f"[rules.{key}]"
        yield f"{'fee' if key == _FEE else 'term'} = {_toml(key)}"
        if fund_type:
            yield f"funds = {_toml(fund_type)}"
        yield from demands
        yield from self._wording([tally[usual]])

    def _comparator(self, key: str) -> Literal["<=", ">="]:
        return "<=" if (_MANAGER_WANTS[key] == "<=") == (self.side == "manager") else ">="

    def _merit(self, key: str, value: _Value) -> Decimal:
        size = (magnitude(*value) or Decimal(0)) if key in _MANAGER_WANTS else Decimal(0)
        return -size if size and self._comparator(key) == "<=" else size

    def _bounds(self, key: str, usual: _Value, tally: _Tally) -> Iterator[str]:
        """Nothing where no value takes in all the others. A rule has one unit, so the worst value's."""
        comparator = self._comparator(key)
        worst = min(tally, key=lambda each: (self._merit(key, each), each != usual))
        if any(strictness(Bound(comparator, *each), Bound(comparator, *worst)) == "looser" for each in tally):
            return
        if magnitude(*worst) is None or worst.unit is None:
            return
        preferred = usual if usual.unit == worst.unit else worst
        if key != _FEE:
            yield f"unit = {_toml(worst.unit)}"
        yield f"preferred = {{ {_BOUND_KEYS[comparator]} = {_toml(preferred.value)} }}"
        if worst != preferred:
            yield f"acceptable = {{ {_BOUND_KEYS[comparator]} = {_toml(worst.value)} }}"

    def _choices(self, usual: _Value, tally: _Tally) -> Iterator[str]:
        yield f"preferred = {_toml(usual.value)}"
        if others := [each.value for each in tally if each != usual]:
            yield f"acceptable = {_toml(others)}"
        yield 'severity = "warning"'

    def position(self, key: str, tally: _Tally) -> Iterator[str]:
        answers = entries("questions")[key].answers
        favours = {each: entries("answers")[each].group for each in answers}
        signed = [each for each in answers if _Value(each) in tally]
        against = [each for each in answers if favours[each] not in (None, self.side)]
        preferred = [each for each in answers if favours[each] == self.side or (each in signed and each not in against)]
        acceptable, refused = ([each for each in against if (each in signed) == it] for it in (True, False))
        if not (signed or refused):
            return
        yield f"# {label('questions', key, self.language)}"
        yield from self._counts(tally, {each: label("answers", str(each.value), self.language) for each in tally})
        for each in refused:
            yield self._comment("never_signed", value=label("answers", each, self.language))
        yield from (f"[rules.{key}]", f"position = {_toml(key)}")
        for name, listed in (("preferred", preferred), ("acceptable", acceptable), ("refused", refused)):
            if listed:
                yield f"{name} = {_toml(listed)}"
        had = sorted((tally[_Value(each)] for each in preferred if each in signed), key=lambda each: -len(each.places))
        if preferred and 2 * len({title for each in had for title in each.places}) <= self.count:
            yield "required = false"
        if not refused:
            yield 'severity = "warning"'
        yield from self._wording(had)

    def _counts(self, tally: _Tally, names: Mapping[_Value, str]) -> Iterator[str]:
        for value, given in sorted(tally.items(), key=lambda each: -len(each[1].places)):
            places = [f"{title} {citation}" for title, citation in given.places.items()]
            sources = "; ".join(places[:_SOURCES_SHOWN]) + " …" * (len(places) > _SOURCES_SHOWN)
            yield self._comment("given_by", value=names[value], count=len(places), of=self.count, sources=sources)

    def _wording(self, preferred: Sequence[_Given]) -> Iterator[str]:
        """As a comment: a sentence is offered in the playbook's name only once a person has chosen it."""
        if found := next((each.wording for each in preferred if each.wording), None):
            yield _one_line(f"# wording = {_toml(found[0])}  # {found[1]}")

    def _comment(self, phrase_id: str, **blanks: object) -> str:
        return _one_line(f"# {self._say(phrase_id, **blanks)}")

    def _say(self, phrase_id: str, **blanks: object) -> str:
        return label("playbook_phrases", phrase_id, self.language).format(**blanks)


def _one_line(comment: str) -> str:
    """A line break in a fund's name would end the comment, and TOML takes no control character in one."""
    return "".join(each if each.isprintable() else " " for each in comment)


def _toml(value: Decimal | str | Sequence[Decimal | str]) -> str:
    if isinstance(value, Decimal):
        return format_number(value)
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return f"[{', '.join(map(_toml, value))}]"
