"""Finds the figures in normalised text: percentages, durations, clock times, T+n, sums, multiples and ratings."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from extractor.text.numerals import parse_number
from extractor.vocabulary import entries

_DIGITS = r"(?<![0-9.])[0-9]{1,12}(?:,[0-9]{3}){0,4}(?:\.[0-9]{1,8})?"
_HAN = "零〇一二两三四五六七八九十百千壹贰叁肆伍陆柒捌玖拾佰仟"
_CHINESE = rf"(?<![{_HAN}])[{_HAN}]{{1,8}}(?:点[{_HAN}]{{1,6}})?"
_NUMBER = rf"(?:{_DIGITS}|{_CHINESE})"
_SMALL = r"(?:[0-9]{1,2}|[零一二两三四五六七八九十]{1,3})"
_PERCENT = rf"(?:{_DIGITS}[%‰]|[百千万]分之(?:[0-9.]{{1,8}}|[{_HAN}点]{{1,12}}))"
_DAY_PART = "(?:上午|中午|下午|晚上|晚间)"
_MULTIPLIERS = {"万": 10**4, "百万": 10**6, "千万": 10**7, "亿": 10**8}
_PER = {"%": 1, "百": 1, "‰": 10, "千": 10, "万": 100}
_NAMES_A_THING = re.compile(
    "年化|收益率|通知存款|(?:滚动)?(?:持有期?|定期开放|定开|封闭运作)(?:混合|债券|股票|灵活|纯债|发起|中?短债)"
)
_DAY_UNITS = {"day", "working_day", "trading_day"}


@dataclass(frozen=True, slots=True)
class Quantity:
    start: int
    end: int
    kind: str
    """A group of the vocabulary's units."""
    unit: str
    value: Decimal | str
    """Text for a clock time, a fraction or a rating."""
    low: Decimal | None = None
    """The lower end, where the figure is a range."""

    @property
    def reading(self) -> str:
        """As the pipeline's span holds it: `10 trading_day`, `60..95 percent`."""
        return f"{self.value} {self.unit}" if self.low is None else f"{self.low}..{self.value} {self.unit}"

    @classmethod
    def of_reading(cls, start: int, end: int, reading: str) -> "Quantity":
        values, unit = reading.split()
        low, _, high = values.rpartition("..")
        value = high if unit in ("time", "fraction", "rating") else Decimal(high)
        return cls(start, end, entries("units")[unit].group or unit, unit, value, Decimal(low) if low else None)


@cache
def _duration_units() -> dict[str, str]:
    return {word: unit.id for unit in entries("units").values() for word in unit.words}


@cache
def _pattern() -> re.Pattern[str]:
    units = "|".join(sorted(_duration_units(), key=len, reverse=True))
    forms = {
        "date": rf"(?:[0-9]{{4}}|[{_HAN}]{{4}})年(?:{_SMALL}月(?:{_SMALL}日)?)?|{_SMALL}月{_SMALL}日",
        "t_plus": rf"(?<![A-Za-z])T(?:(?P<sign>[+-])(?P<offset>{_SMALL})(?:个?(?:工作|交易)?日)?|日)",
        "percent": rf"(?:(?P<low>{_PERCENT}|{_DIGITS})(?:\(不?含\))?(?:-{{1,2}}|~|至|到))?(?P<share>{_PERCENT})",
        "fraction": rf"(?P<whole>{_SMALL})分之(?P<part>{_SMALL})|(?<![0-9/])(?P<over>[1-9])/(?P<under>[2-9])(?![0-9/])",
        "clock": rf"(?P<day_part>{_DAY_PART})?(?<![0-9{_HAN}第])(?P<hour>{_SMALL})"
        rf"(?::(?P<minute>[0-5][0-9])(?![0-9])[时点分]?|[点时](?P<spoken>{_SMALL}分?|半|整)?(?=[之以]?[前后]|为|[,。;]))",
        "money": rf"(?P<sum>{_NUMBER})(?:(?P<scale>[百千]?万|亿)(?:元人民币|元|人民币)|元|人民币)",
        "multiple": rf"(?P<times>{_NUMBER})倍",
        "duration": rf"(?P<count>{_NUMBER}|半)(?:\({_NUMBER}\))?(?P<classifier>个)?(?P<unit>{units})",
        "rating": r"(?<![A-Za-z])(?:AAA|AA|BBB|BB|A-1)[+-]?(?![A-Za-z0-9])级?",
    }
    first = rf"(?=[0-9{_HAN}万半TAB上中下晚])"
    return re.compile(first + "(?:" + "|".join(f"(?P<{kind}>{form})" for kind, form in forms.items()) + ")")


def find_quantities(text: str) -> Iterator[Quantity]:
    for match in _pattern().finditer(text):
        kind = match.lastgroup or ""
        reading = _READERS[kind](match) if kind in _READERS else None
        if reading and reading[1] is not None:
            low = _percent(match["low"]) if match["low"] else None
            yield Quantity(match.start(), match.end(), kind, reading[0], reading[1], low)


_Reading = tuple[str, Decimal | str | None] | None


def _percent(text: str) -> Decimal | None:
    if text[1:3] == "分之":
        numeral, per = text[3:], _PER[text[0]]
    else:
        numeral, per = text.rstrip("%‰"), _PER.get(text[-1], 1)
    value = parse_number(numeral)
    return None if value is None else value / per


def _read_t_plus(match: re.Match[str]) -> _Reading:
    days = parse_number(match["offset"] or "0")
    return "t_plus", -days if days and match["sign"] == "-" else days


def _read_fraction(match: re.Match[str]) -> _Reading:
    over, under = parse_number(match["part"] or match["over"]), parse_number(match["whole"] or match["under"])
    return ("fraction", f"{over}/{under}") if over and under else None


def _read_clock(match: re.Match[str]) -> _Reading:
    hour = parse_number(match["hour"])
    spoken = match["minute"] or match["spoken"] or "整"
    minute = {"半": Decimal(30), "整": Decimal(0)}.get(spoken, parse_number(spoken.rstrip("分")))
    if hour is None or minute is None or hour > 24 or minute > 59:
        return None
    is_marked = match["minute"] or match["day_part"] or re.compile("[之以]?[前后]").match(match.string, match.end())
    if not is_marked or (match["hour"] == "一" and not match["day_part"]):  # 大于零时, 这一点
        return None
    if hour < 12 and match["day_part"] in ("下午", "晚上", "晚间"):
        hour += 12
    return "time", f"{int(hour):02}:{int(minute):02}"


def _read_money(match: re.Match[str]) -> _Reading:
    value = parse_number(match["sum"])
    return "yuan", value and value * _MULTIPLIERS.get(match["scale"], 1)


def _read_duration(match: re.Match[str]) -> _Reading:
    unit, count = _duration_units()[match["unit"]], parse_number(match["count"])
    before, after = (
        match.string[max(match.start() - 3, 0) : match.start()],
        match.string[match.end() : match.end() + 12],
    )
    if _NAMES_A_THING.match(after) or (before.endswith("第") and not re.match("[之以]?[内前]|止", after)):
        return None
    if unit == "month" and not match["classifier"] and not re.match("[以之]?内", after):  # a month's name
        return None
    if match["count"] == "半":
        is_name = unit == "year" and (before.endswith(("上", "下", "每", "每个")) or re.match("度|报|终了|结束", after))
        return None if is_name else ("month", Decimal(6)) if unit == "year" else (unit, count)
    if count == 1 and _is_determiner(before, after, unit):
        return None
    return unit, count


def _is_determiner(before: str, after: str, unit: str) -> bool:
    """In 每一交易日 and 前一日的净值, 一 picks a day out and counts nothing."""
    if before.endswith(tuple("同每任上下某唯统这那次")) or before.endswith(("任何", "任意")):
        return True
    if unit not in _DAY_UNITS:
        return False
    if before.endswith(("最近", "最后")):
        return True
    counted_from_a_day = before.endswith(("提前", "日前", "日的前", "之前")) and not after.startswith(("的", "基金"))
    return (
        before.endswith("前")
        and not counted_from_a_day
        and not re.match("[以之]?[内前](?![0-9十])|在|向|将|通知|公告|[0-9]+:|[上下]午|下班", after)
    )


_READERS: dict[str, Callable[[re.Match[str]], _Reading]] = {
    "t_plus": _read_t_plus,
    "percent": lambda match: ("percent", _percent(match["share"])),
    "fraction": _read_fraction,
    "clock": _read_clock,
    "money": _read_money,
    "multiple": lambda match: ("times", parse_number(match["times"])),
    "duration": _read_duration,
    "rating": lambda match: ("rating", match[0].rstrip("级")),
}
