"""Checks what a reviewer enters. A value may be typed as text, as it comes from a form or a command line."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from extractor.errors import InputError
from extractor.language.tagging.quantities import read_alone
from extractor.model import Clause, Measure
from extractor.store.columns import Column
from extractor.store.labels import entry_id, lists_of
from extractor.store.names import institution_key, readable
from extractor.store.review_errors import ReviewError, field_error, field_names_zh
from extractor.store.review_formulas import in_step, typed_formula
from extractor.store.review_items import PROFILE, reviewable_columns
from extractor.store.search_index import hit_spans, searchable
from extractor.text.normalise import normalise
from extractor.text.numerals import parse_number
from extractor.vocabulary import entries, label

SENTENCE_ENDS = "。；;\n"
_MAX_DIGITS = 15
_LONGEST_INSTITUTION = 100
_TRUTHS = {
    **dict.fromkeys(("true", "yes", "1", "on", "是"), True),
    **dict.fromkeys(("false", "no", "0", "off", "否", ""), False),
}
_CLOCK_TIME = re.compile(r"([01]?[0-9]|2[0-3]|24(?=:00)):([0-5][0-9])")
_FRACTION = re.compile(r"[1-9][0-9]*/[1-9][0-9]*")
_RATING = re.compile(r"[A-Da-d][A-Ca-c]{0,2}-?[1-3]?[+-]?")
_LIST_COMMA = re.compile("[,，、]")
_CITY = "市"
_PAIRS = (
    ("amount", "unit"),
    *((f"{each}_amount", f"{each}_unit") for each in ("cure", "payment")),
    ("length", "length_unit"),
)
FEE_KINDS = ("management_fee", "custody_fee", "sales_service_fee")


def checked_values(kind: str, given: Mapping[str, object], current: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of `given` as the model holds them. `current` is the rest of the fact, or empty for a new one."""
    by_name = {column.name: column for column in reviewable_columns(kind)}
    if unknown := given.keys() - by_name.keys():
        lacks, has = ("a profile has", "it has") if kind == PROFILE else (f"{kind} have", "they have")
        raise ReviewError(
            f"{lacks} no field '{min(unknown)}'; {has} {', '.join(by_name)}", f"没有“{min(unknown)}”这一字段"
        )
    values: dict[str, Any] = {}
    # A number is read after its unit.
    for name in sorted(
        given.keys() - {"value"}, key=lambda name: (bool({Decimal, Measure} & by_name[name].types), name)
    ):
        values[name] = _value(kind, by_name[name], given[name], {**current, **values})
    values = {name: values[name] for name in given if name in values}
    if "value" in by_name and given.keys() & {"value", "unit", "key"}:
        values["value"] = _figure(kind, given.get("value", current.get("value")), {**current, **values})
    if kind == "limits":
        changes = {name: value for name, value in values.items() if value != current.get(name)}
        values |= in_step(changes, {**current, **values})
    if not current:
        values = _required_defaults(kind, by_name.values(), values) | values
    if kind == "fees":
        values |= _fee_status(values, current)
    if kind == "positions":
        values |= _position_values(values, current)
    if kind == PROFILE:
        values = _profile_values(values)
    _check_together(kind, {**current, **values}, values.keys())
    return values


def _profile_values(values: dict[str, Any]) -> dict[str, Any]:
    for role in ("manager", "custodian"):
        if (name := values.get(role)) and not (institution_key(name) and len(name) <= _LONGEST_INSTITUTION):
            raise field_error(
                role,
                f"must be an institution's name, of up to {_LONGEST_INSTITUTION} characters",
                f"应为机构名称，且不超过{_LONGEST_INSTITUTION}个字",
            )
    if "traits" not in values:
        return values
    # In the machine's order, so that the same traits are no change.
    return values | {"traits": tuple(trait for trait in entries("fund_traits") if trait in values["traits"])}


def _required_defaults(kind: str, columns: Iterable[Column], values: Mapping[str, Any]) -> dict[str, Any]:
    lacking = [column for column in columns if column.required and column.name not in values]
    # A fee's status follows from its rate.
    needed = [
        c.name for c in lacking if not c.nullable and tuple not in c.types and (kind, c.name) != ("fees", "status")
    ]
    if needed:
        raise ReviewError(f"a new fact among {kind} needs {', '.join(needed)}", f"请填写{field_names_zh(*needed)}")
    return {column.name: () if tuple in column.types else None for column in lacking if column.name != "status"}


def _value(kind: str, column: Column, given: object, fact: Mapping[str, Any]) -> Any:
    if tuple in column.types:
        parts = given if isinstance(given, list | tuple) else _LIST_COMMA.split(_text(given))
        return tuple(dict.fromkeys(_word(kind, column, _text(part)) for part in parts if _text(part)))
    text = _text(given)
    if Measure in column.types and text:
        return typed_formula(given if isinstance(given, Measure) else text, fact.get("unit"))
    if bool in column.types:
        if text.lower() not in _TRUTHS:
            raise field_error(column.name, f"must be yes or no, not '{text}'", "应填“是”或“否”")
        return _TRUTHS[text.lower()]
    if not text:
        if column.nullable or not (column.required or column.choices):
            return None if column.nullable else ""
        raise field_error(column.name, "cannot be empty", "不能为空")
    if int in column.types:
        return int(_number(column.name, text, None))
    if Decimal in column.types:
        return _number(column.name, text, _unit_of(column.name, fact))
    return _clock_time(text) if column.name == "time" else _word(kind, column, text)


def _unit_of(name: str, fact: Mapping[str, Any]) -> str | None:
    return "percent" if name == "rate" else fact.get(dict(_PAIRS).get(name, ""))


def _text(given: object) -> str:
    if isinstance(given, float | Decimal):
        return f"{Decimal(str(given)):f}"
    return "" if given is None else readable(str(given)).strip()


def _word(kind: str, column: Column, text: str) -> str:
    lists = lists_of(kind, column.name)
    word = _entry(lists, text, column.name) if lists else text
    choices = FEE_KINDS if (kind, column.name) == ("fees", "kind") else column.choices
    if choices and (word := normalise(word).replace("≤", "<=").replace("≥", ">=")) not in choices:
        raise field_error(column.name, f"must be one of {', '.join(choices)}, not '{text}'", f"不能是“{text}”")
    return word


def _entry(lists: tuple[str, ...], text: str, name: str) -> str:
    try:
        return entry_id(lists, text, name)
    except InputError as error:
        raise ReviewError(str(error), f"{field_names_zh(name)}不能是“{text}”") from error


def _typed_number(text: str, unit: str | None) -> Decimal | None:
    """Bare, or with a unit that is the field's own: 百分之十五, 2亿元, 十个交易日."""
    number = parse_number(normalise(text).removesuffix("%"))
    figure = read_alone(normalise(text)) if number is None else None
    return figure.value if figure and figure.unit == unit and isinstance(figure.value, Decimal) else number


def _number(name: str, text: str, unit: str | None) -> Decimal:
    number = _typed_number(text, unit)
    if number is None or len(number.as_tuple().digits) > _MAX_DIGITS:
        raise field_error(
            name,
            f"must be a number, not negative and of up to {_MAX_DIGITS} digits, not '{text}'",
            f"应为不超过{_MAX_DIGITS}位的非负数，不能是“{text}”",
        )
    return number


def _clock_time(text: str) -> str:
    spoken = read_alone(normalise(text))
    if not (match := _CLOCK_TIME.fullmatch(str(spoken.value) if spoken else normalise(text))):
        raise ReviewError(
            f"a clock time is written like 15:00 or 下午3点, not '{text}'",
            f"时点应写作“15:00”或“下午3点”的形式，不能是“{text}”",
        )
    return f"{int(match[1]):02}:{match[2]}"


def _figure(kind: str, given: object, fact: Mapping[str, Any]) -> Decimal | str:
    """A `value` is a number, except where its unit, or its lack of one, says what else it is."""
    text, unit = _text(given), fact.get("unit")
    if not text:
        raise field_error("value", "cannot be empty", "不能为空")
    if unit == "time":
        return _clock_time(text)
    if unit == "rating":
        if not _RATING.fullmatch(normalise(text)):
            raise ReviewError(f"a rating is written like AA+, not '{text}'", f"评级应写作 AA+ 的形式，不能是“{text}”")
        return normalise(text).upper()
    if kind == "thresholds" and _FRACTION.fullmatch(normalise(text)):
        return normalise(text)
    if kind == "thresholds" and (figure := read_alone(normalise(text))) and figure.unit == "fraction":
        return figure.value
    if kind == "terms" and unit is None:
        return _term_without_unit(fact.get("key", ""), text)
    return _number("value", text, unit)


def _term_without_unit(key: str, text: str) -> str:
    if _typed_number(text, "percent") is not None:
        raise field_error("value", f"{text} needs a unit", "为数字时须选择单位")
    if key == "arbitration_seat":
        return text.removesuffix(_CITY) or text
    return _term_word(key, _entry(("term_values",), text, "value"))


def _term_word(key: str, word: str) -> str:
    if (key == "dispute_forum") != (entries("term_values")[word].group == "forum"):
        raise ReviewError(f"{word} is no value of {key}", f"“{label('terms', key, 'zh')}”不能取这个值")
    return word


def _fee_status(values: Mapping[str, Any], current: Mapping[str, Any]) -> dict[str, Any]:
    """Rate and status say one thing, so the one that was not changed follows the one that was."""
    changed = {name for name in ("rate", "status") if name in values and values[name] != current.get(name, ...)}
    if changed == {"rate"}:
        return {"status": _status_of(values["rate"])}
    if "status" in changed and values["status"] != "charged" and ("rate" not in changed or values["rate"] is None):
        return {"rate": Decimal(0) if values["status"] == "not_charged" else None}
    return {}


def _position_values(values: Mapping[str, Any], current: Mapping[str, Any]) -> dict[str, Any]:
    """An answer must be one of its question's. Whom it favours follows it, unless the reviewer says otherwise."""
    key, answer = (values.get(name, current.get(name)) for name in ("key", "answer"))
    question = entries("questions").get(key)
    if question and answer not in question.answers:
        raise ReviewError(
            f"{answer} is no answer to {key}; choose from {', '.join(question.answers)}",
            f"“{question.zh}”的约定应为：{'；'.join(label('answers', each, 'zh') for each in question.answers)}",
        )
    is_chosen = values.get("favours", current.get("favours")) != current.get("favours")
    return {} if is_chosen or answer == current.get("answer") else {"favours": entries("answers")[answer].group}


def _status_of(rate: Decimal | None) -> str:
    return "fund_contract" if rate is None else "charged" if rate else "not_charged"


def _check_together(kind: str, fact: Mapping[str, Any], touched: Iterable[str]) -> None:
    names = set(touched)
    for amount, unit in _PAIRS:
        if amount in fact and names & {amount, unit} and (fact[amount] is None) != (fact.get(unit) is None):
            raise ReviewError(
                f"{amount} and {unit} go together: give both or neither",
                f"{field_names_zh(amount, unit)}须同时填写或同时留空",
            )
    if kind == "fees" and names & {"rate", "status"} and fact["status"] != _status_of(fact["rate"]):
        raise ReviewError(
            f"a fee with the status {fact['status']} cannot have the rate {fact['rate']}",
            f"{field_names_zh('status', 'rate')}相互矛盾",
        )
    if kind == "deadlines" and all(fact.get(name) is None for name in ("amount", "time", "word", "length")):
        raise ReviewError(
            "a deadline needs an amount, a time, a word or a length",
            f"{field_names_zh('amount', 'time', 'word', 'length')}至少填写一项",
        )


def place_of_words(clause: Clause, words: str | None) -> dict[str, Any]:
    """The fields of `Fact` for words that a reviewer points at: their sentence is the quote. No words mean all."""
    text, words = clause.text, readable(words or "")
    spans = hit_spans(text, [searchable(words)]) if searchable(words) else ((0, len(text)),)
    if not spans or not text:
        raise ReviewError(
            f"clause {clause.path} does not hold the words '{words}'", f"{clause.citation}中没有“{words}”"
        )
    if len(spans) > 1:
        raise ReviewError(
            f"clause {clause.path} holds '{words}' {len(spans)} times; give more of the words",
            f"“{words}”在{clause.citation}中出现{len(spans)}次，请多给几个字",
        )
    focus_start, focus_end = spans[0]
    start = max(text.rfind(mark, 0, focus_start) for mark in SENTENCE_ENDS) + 1
    end = next((index + 1 for index in range(focus_end - 1, len(text)) if text[index] in SENTENCE_ENDS), len(text))
    end -= text[end - 1] == "\n"
    return place_fields(clause, start, end, focus_start, focus_end)


def place_fields(clause: Clause, start: int, end: int, focus_start: int, focus_end: int) -> dict[str, Any]:
    place = clause.place_at(focus_start)
    return {
        "clause": clause.path,
        "quote": clause.text[start:end],
        "start": start,
        "end": end,
        "focus_start": focus_start,
        "focus_end": focus_end,
        "page": place.page,
        "line": place.line,
        "ocr": place.ocr,
    }
