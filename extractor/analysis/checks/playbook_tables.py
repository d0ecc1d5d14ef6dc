"""Turns the tables of a playbook that fits its schema into rules, and checks what a schema cannot."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from itertools import combinations
from typing import Any, get_args

from extractor.analysis.checks.phrasing import Words, alternatives, named
from extractor.analysis.checks.playbook import (
    ALL_FUNDS,
    HOLDS,
    NAMED,
    NO_FUNDS,
    SUBJECT_LISTS,
    Funds,
    Playbook,
    Question,
    Rule,
    Source,
    Standing,
    Subject,
)
from extractor.analysis.strictness import Bound, magnitude, strictness
from extractor.errors import InputError
from extractor.extract.limits.formula.typed import read_line
from extractor.extract.positions.own_questions import OwnAnswer, OwnQuestion
from extractor.model import Comparator, Selection
from extractor.store.labels import entry_id
from extractor.text.normalise import normalise
from extractor.vocabulary import entries

Table = Mapping[str, Any]
KeyPath = tuple[str | int, ...]

_ONE_ID = {"unit": "units", "base": "bases", "scope": "scopes", "period": "periods"} | dict.fromkeys(
    ("condition", "except_condition"), "rule_conditions"
)
_SEVERAL_IDS = {"except_limits": "concepts", "fee_bases": "fee_bases", "actors": "parties", "actions": "actions"} | (
    dict.fromkeys(("topics", "except_topics"), "topics")
)
_AS_GIVEN = (
    "wording",
    "article",
    "banned",
    "transition_until",
    "replaced_by",
    "confirmed",
    "severity",
    "missing_severity",
)
_COMPARATORS: dict[str, Comparator] = {"at_least": ">=", "more_than": ">", "at_most": "<=", "less_than": "<"}
_ANSWERS = ("must_answer", "must_not_answer")
_STANDINGS = ("preferred", "acceptable", "refused")
_FIGURED = ("limit", "term", "fee", "threshold", "deadline", "instrument")
# The subjects on which a key has any effect. A key that would be passed over in silence is refused.
_SUBJECTS_OF_KEY = {
    **dict.fromkeys(("base", "scope", "period", "condition", "cure", "measuring", "counts"), ("limit",)),
    **dict.fromkeys((*_COMPARATORS, "one_of", "unit", "replaced_by"), _FIGURED),
    **dict.fromkeys(("topics", "except_topics", "words", "except_words"), (*_FIGURED, "text")),
    "except_condition": ("limit", "term"),
    "needs": ("text",),
    **dict.fromkeys(_ANSWERS, ("position",)),
    **dict.fromkeys(_STANDINGS, (*_FIGURED, "position")),
    "except_limits": ("term",),
    "share_classes": ("fee", "term"),
    "fee_bases": ("fee",),
    "actors": ("term", "threshold", "deadline"),
    "actions": ("deadline",),
    "banned": ("limit", "instrument", "text"),
}
_DEMANDS = {*_COMPARATORS, *_ANSWERS, *_STANDINGS, "one_of", "banned", "required", "fee_bases", "cure", "needs"}
_FEES = ("management_fee", "custody_fee", "sales_service_fee")
_TERM_MEASURES = {
    **dict.fromkeys((*_FEES, "nav_error_report", "nav_error_announce"), "percent"),
    **dict.fromkeys(("dispute_forum", "arbitration_seat"), "words"),
    "instruction_cutoff": "clock",
    "nav_precision": "money",
}
_TEXT_UNITS = {"time": 'a time such as "15:00"', "rating": 'a rating such as "AA+"', "fraction": 'such as "2/3"'}


class TableError(Exception):
    def __init__(self, path: KeyPath, cause: str) -> None:
        super().__init__(cause)
        self.path = path
        self.cause = cause


@contextmanager
def _under(*keys: str) -> Iterator[None]:
    try:
        yield
    except TableError as error:
        raise TableError((*keys, *error.path), error.cause) from error
    except InputError as error:
        raise TableError(keys, str(error)) from error
    except re.error as error:
        raise TableError(keys, f"is no regular expression: {error}") from error


def build_playbook(tables: Table, known_sources: Mapping[str, Source]) -> Playbook:
    """Raises `TableError`. A rule may cite the playbook's own sources, or `known_sources`."""
    head = tables["playbook"]
    sources = {key: _source(key, table) for key, table in tables.get("sources", {}).items()}
    citable = {**known_sources, **sources}
    questions, rules = {}, {}
    for key, table in tables.get("questions", {}).items():
        with _under("questions", key):
            questions[key] = _own_question(key, table)
    for key, table in tables["rules"].items():
        with _under("rules", key):
            rules[key] = _rule(key, table, citable, questions)
    if unused := questions.keys() - {rule.question.key for rule in rules.values() if rule.question}:
        raise TableError(("questions", min(unused)), f'no rule asks it; add one with position = "{min(unused)}"')
    for section, known in (("sources", citable), ("rules", rules)):
        for key, table in tables.get(section, {}).items():
            if table.get("replaced_by", key) not in known:
                raise TableError((section, key, "replaced_by"), f"'{table['replaced_by']}' is not among the {section}")
    return Playbook(id=head["id"], name=_words(head["name"]), date=head.get("date"), sources=sources, rules=rules)


def _source(key: str, table: Table) -> Source:
    return Source(
        id=key,
        title=_words(table["title"]),
        number=table.get("number"),
        short_titles=tuple(_several(table.get("short_titles", []))),
        start=table.get("from"),
        until=table.get("until"),
        replaced_by=table.get("replaced_by"),
        numbered_from=table.get("numbered_from"),
    )


def _own_question(key: str, table: Table) -> Question:
    if key in entries("questions"):
        raise InputError("is the id of a standard question; choose another")
    answers = {}
    for name, given in table["answers"].items():
        with _under("answers", name):
            answers[name] = _own_answer(given)
    own = OwnQuestion(key=key, about=tuple(_any_word(each) for each in _several(table["about"])), answers=answers)
    names = {name: _words(given.get("name", name)) for name, given in table["answers"].items()}
    return Question(key=key, name=_words(table["name"]), answers=names, own=own)


def _own_answer(table: Table) -> OwnAnswer:
    if ("says" in table) == ("denies" in table):
        raise InputError("an answer needs exactly one of says and denies")
    with _under("actors"):
        actors = _ids("parties", table.get("actors", []), "party")
    with _under("modality"):
        modalities = _ids("modalities", table.get("modality", []), "modality")
    return OwnAnswer(
        says=_any_word(table.get("says") or table["denies"]),
        is_denied="denies" in table,
        actors=actors,
        modalities=modalities,
        unless=_any_word(table.get("unless", "")),
    )


def _any_word(given: str) -> tuple[str, ...]:
    words = tuple(given.split())
    if not all(map(normalise, words)):
        raise InputError("holds a word of only invisible characters")
    return words


def _asked(table: Table, own: Mapping[str, Question]) -> dict[str, Any]:
    """The question of a rule on a position, and the answers that it names."""
    with _under("position"):
        question = own.get(table["position"]) or _standard_question(table["position"])
    values: dict[str, Any] = {"kinds": (question.key,), "question": question, "name": question.name}
    answers = {}
    for name in (*_ANSWERS, *_STANDINGS):
        with _under(name):
            answers[name] = tuple(_answer(question, each) for each in _listed(table.get(name, [])))
    _check_apart(answers)
    if answers["preferred"]:
        values |= {"preferred": Standing(values=answers["preferred"]), "required": ALL_FUNDS}
    return values | {
        "must_answer": answers["must_answer"],
        "must_not_answer": answers["must_not_answer"] or answers["refused"],
        "acceptable_answers": answers["acceptable"],
    }


def _listed(given: Any) -> list[Any]:
    if isinstance(given, dict):
        raise InputError("must be a value or a list of values, and no bound")
    return given if isinstance(given, list) else [given]


def _check_apart(named_under: Mapping[str, tuple[Decimal | str, ...]]) -> None:
    for (first, ones), (second, others) in combinations(named_under.items(), 2):
        if both := [each for each in ones if each in others]:
            raise TableError((second,), f"{both[0]} is also in {first}")


def _standard_question(given: str) -> Question:
    key = entry_id(("questions",), given, "question")
    answers = {each: named("answers", each) for each in entries("questions")[key].answers}
    return Question(key=key, name=named("questions", key), answers=answers)


def _answer(question: Question, given: str) -> str:
    for answer, name in question.answers.items():
        if given in (answer, *name):
            return answer
    raise InputError(f"'{given}' is no answer to {question.key}; choose from {', '.join(question.answers)}")


def _rule(key: str, table: Table, sources: Mapping[str, Source], questions: Mapping[str, Question]) -> Rule:
    subject = _subject(table)
    values: dict[str, Any] = {name: table[name] for name in _AS_GIVEN if name in table}
    if subject == "position":
        values |= _asked(table, questions)
    for name, given in table.items():
        with _under(name):
            values |= _field(name, given)
    if subject == "fee":
        values.setdefault("unit", "percent")
    _check_fit(subject, values["kinds"], values.get("unit"))
    values.setdefault("name", alternatives(named(SUBJECT_LISTS.get(subject, "terms"), k) for k in values["kinds"]))
    if subject != "position":
        values |= (_standings if table.keys() & _STANDINGS else _figures)(table, values.get("unit"))
    return Rule(id=key, subject=subject, **values, **_dates(table, sources))


def _subject(table: Table) -> Subject:
    subjects: list[Subject] = [subject for subject in get_args(Subject) if subject in table]
    if len(subjects) != 1:
        raise TableError(tuple(subjects[1:2]), f"a rule needs exactly one of {', '.join(get_args(Subject))}")
    (subject,) = subjects
    for key in table:
        if subject not in _SUBJECTS_OF_KEY.get(key, (subject,)):
            raise TableError((key,), f"does not go with {subject}, only with {', '.join(_SUBJECTS_OF_KEY[key])}")
    if not any(table[key] is not False for key in _DEMANDS & table.keys()):
        raise TableError((), f"the rule demands nothing; give it one of {', '.join(sorted(_DEMANDS))}")
    if table.keys() & _STANDINGS and (plain := table.keys() & {*_COMPARATORS, *_ANSWERS, "one_of"}):
        raise TableError((min(plain),), f"does not go with {', '.join(_STANDINGS)}; say it in one of those")
    if subject in ("deadline", "text") and "name" not in table:
        raise TableError((), f"a rule on a {subject} needs a name")
    return subject


def _check_fit(subject: Subject, kinds: tuple[str, ...], unit: str | None) -> None:
    """A rule in a unit that its subject never has would pass every agreement."""
    for kind in kinds if subject in ("term", "fee", "deadline") else ():
        if subject == "fee" and kind not in _FEES:
            raise TableError((subject,), f"{kind} is no fee; choose from {', '.join(_FEES)}")
        measures = ("duration", "t_plus", "clock") if subject == "deadline" else (_TERM_MEASURES.get(kind, "duration"),)
        if unit and entries("units")[unit].group not in measures:
            raise TableError(("unit",), f"{kind} is not measured in {unit}")


def _field(name: str, given: Any) -> dict[str, Any]:
    if name in SUBJECT_LISTS:
        return {"kinds": _ids(SUBJECT_LISTS[name], given, name)}
    if name == "text":
        return {"kinds": (re.compile(given).pattern,)}
    if name in _ONE_ID:
        return {name: entry_id((_ONE_ID[name],), given, name.removeprefix("except_"))}
    if name in _SEVERAL_IDS:
        return {name: _ids(_SEVERAL_IDS[name], given, "name")}
    if name in ("words", "except_words", "measuring"):
        return {name: tuple(map(re.compile, _several(given)))}
    if name in ("funds", "except_funds", "required"):
        return {name: _funds(given)}
    if name in ("name", "exemptions", "advice", "public_message"):
        return {name: _words(given)}
    if name == "counts":
        return {name: tuple(map(_counted, _several(given)))}
    if name == "needs":
        return {name: tuple((re.compile(each["text"]), _words(each["name"])) for each in given)}
    if name == "share_classes":
        return {name: tuple(_several(given))}
    if name == "cure":
        return {name: given if given == "none" else _cure(given)}
    return {}


def _counted(line: str) -> Selection:
    measure = read_line(line, "percent")
    if measure.unread or not measure.counted.added:
        raise InputError(f"'{'、'.join(measure.unread) or line}' names no holdings that are known")
    return measure.counted


def _cure(table: Table) -> Bound:
    return Bound("<=", Decimal(table["at_most"]), entry_id(("units",), table["unit"], "unit"))


def _figures(table: Table, unit: str | None) -> dict[str, Any]:
    bounds = _bounds(table, unit)
    with _under("one_of"):
        return {"bounds": bounds, "one_of": tuple(_choice(table, each, unit) for each in table.get("one_of", ()))}


def _bounds(table: Table, unit: str | None) -> tuple[Bound, ...]:
    bounds = []
    for name, comparator in _COMPARATORS.items():
        if name in table:
            with _under(name):
                bounds.append(Bound(comparator, _figure(table[name], unit), unit))
    return tuple(bounds)


def _standings(table: Table, unit: str | None) -> dict[str, Any]:
    """All that is acceptable becomes the rule's own bounds or values."""
    read = {}
    for name in _STANDINGS:
        with _under(name):
            given = table.get(name, [])
            if isinstance(given, dict) and name != "refused":
                read[name] = Standing(bounds=_bounds(given, unit))
            else:
                read[name] = Standing(values=tuple(_choice(table, each, unit) for each in _listed(given)))
    _check_apart({name: each.values for name, each in read.items()})
    preferred, acceptable, refused = read.values()
    if "acceptable" in table:
        _check_within(preferred, acceptable)
    return {
        "bounds": acceptable.bounds or preferred.bounds,
        "one_of": () if acceptable.bounds else (*preferred.values, *acceptable.values),
        "preferred": preferred if "preferred" in table else None,
        "refused_values": refused.values,
    }


def _check_within(preferred: Standing, acceptable: Standing) -> None:
    if preferred == Standing():
        raise TableError(("acceptable",), "needs preferred beside it")
    if preferred.bounds and acceptable.values:
        raise TableError(("acceptable",), "must be a bound, such as { at_most = 10 }, since preferred is one")
    for outer in acceptable.bounds:
        held = [strictness(outer._replace(value=each), outer) != "looser" for each in preferred.values]
        inner = (strictness(each, outer) in ("same", "stricter") for each in preferred.bounds)
        if not (all(held) if held else any(inner)):
            raise TableError(("acceptable",), "must take in all that is preferred")


def _figure(given: int | Decimal | str, unit: str | None) -> Decimal | str:
    if unit is None:
        raise InputError('needs a unit, such as unit = "percent"')
    if unit not in _TEXT_UNITS:
        if isinstance(given, str) or not Decimal(given).is_finite():
            raise InputError("must be a plain number, without quotes or a unit")
        return Decimal(given)
    shape = "[0-9]+/[1-9][0-9]*" if unit == "fraction" else "[0-2][0-9]:[0-5][0-9]" if unit == "time" else "[A-C].*"
    if (
        not isinstance(given, str)
        or not re.fullmatch(shape, given)
        or (unit == "rating" and not magnitude(given, unit))
    ):
        raise InputError(f"must be {_TEXT_UNITS[unit]}")
    return given


def _choice(table: Table, given: int | Decimal | str, unit: str | None) -> Decimal | str:
    if table.get("term") == "dispute_forum":
        return entry_id(("term_values",), str(given), "forum")
    return given if unit is None and isinstance(given, str) else _figure(given, unit)


def _dates(table: Table, sources: Mapping[str, Source]) -> dict[str, Any]:
    """A rule is in force while its source is, unless it says otherwise."""
    source = sources.get(table.get("source", ""))
    if "source" in table and source is None:
        raise TableError(("source",), f"'{table['source']}' is not among the sources; add [sources.{table['source']}]")
    start, until = table.get("from", source and source.start), table.get("until", source and source.until)
    if start and until and until <= start:
        raise TableError(("until",), f"{until} is not after the rule's first day, {start}")
    return {"source": source, "start": start, "until": until}


def _funds(given: bool | str | list[str]) -> Funds:
    if isinstance(given, bool):
        return ALL_FUNDS if given else NO_FUNDS
    return Funds(tuple(tuple(map(_tag, each.split())) for each in _several(given)))


def _tag(given: str) -> str:
    sign, tag = ("-", given[1:]) if given.startswith("-") else ("", given)
    if tag.startswith(HOLDS):
        return sign + HOLDS + entry_id(("instruments",), tag.removeprefix(HOLDS), "instrument")
    return sign + (tag if tag.startswith(NAMED) else entry_id(("fund_types", "fund_traits"), tag, "type or trait"))


def _ids(vocabulary: str, given: str | list[str], what: str) -> tuple[str, ...]:
    return tuple(entry_id((vocabulary,), each, what) for each in _several(given))


def _several(given: str | list[str]) -> list[str]:
    return [given] if isinstance(given, str) else given


def _words(given: str | Table) -> Words:
    return Words(given, given) if isinstance(given, str) else Words(given["zh"], given["en"])
