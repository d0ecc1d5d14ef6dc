"""Finds the figures in normalised text: percentages, durations, clock times, T+n, sums, multiples and ratings."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from extractor.text.numerals import format_number, parse_number
from extractor.vocabulary import entries, shape, words

_DIGITS = r"(?<![0-9.^])(?<!\^\()[0-9]{1,12}(?:,[0-9]{3}){0,4}(?:\.[0-9]{1,8})?"
_HAN = "零〇一二两三四五六七八九十百千壹贰叁肆伍陆柒捌玖拾佰仟"
_CHINESE = rf"(?<![{_HAN}])[{_HAN}]{{1,8}}(?:点[{_HAN}]{{1,6}})?"
_NUMBER = rf"(?:{_DIGITS}|{_CHINESE})"
_DIGIT = "[1-9一二三四五六七八九壹贰叁肆伍陆柒捌玖]"
_SMALL = r"(?:[0-9]{1,2}|[零一二两三四五六七八九十]{1,3})"
_TENTHS = rf"(?<![第{_HAN}])[一二两三四五六七八九]成(?=[或及]?以[上下内]|为[上下]?限|[,。;(]|的|[投用配])"
_UP_TO = r"(?:-{1,2}|~|至|到|[与和](?=[0-9.]+%(?:\(不?含\))?之间))"
_OF_HOLDINGS = r"(?:(?<=资产的|净值的|市值的|总值的|总额的|余额的|持仓的)|(?<=[债券票]的))"
_HALF = rf"(?:{_OF_HOLDINGS}|(?<=不得[少低高多]于)|(?<=不得超过))一半(?![即(])"
_PARTS_OF = rf"{_OF_HOLDINGS}[二三四五十]分之[一二三四七九](?![十即(])"
_PERCENT = (
    rf"(?:{_PARTS_OF}|{_DIGITS}(?:[%‰]|个百分点)|[百千万]分之(?:[0-9.]{{1,8}}|[{_HAN}点]{{1,12}})|{_TENTHS}|{_HALF})"
)
# A sum is taken whole or not at all, since its end alone is another sum: 一亿五千万, 1亿5000万.
_SUM = rf"(?<![{_HAN}万亿])(?:{_DIGITS}|[{_HAN}])(?:[{_HAN}万亿]|点(?=[{_HAN}])|(?<=[百千佰仟万亿零]){_DIGITS}){{0,30}}"
_POWER_OF_TEN = rf"(?:(?P<factor>{_DIGITS})[×*])?(?<![0-9.])10\^\(?(?P<power>[0-9]{{1,2}})\)?"
_PER = {"%": 1, "百": 1, "‰": 10, "千": 10, "万": 100}
_NAMES_A_THING = shape(r"{named_by_length}|(?:滚动)?{lock_up}{fund_style}", "滚动持有债券")
_MORNING_ENDS = {"中午": 3, "晚上": 13, "晚间": 13}
"""After these words a lower hour is twelve more: 中午1点, 晚上12点."""
_DAY_UNITS = {"day", "working_day", "trading_day"}
_BEFORE_OR_AFTER = shape(r"{before}|{after}", "之前")
_CLOSES_A_TIME = shape(r"{within}|{before}|止", "之内")
_COUNTED_FROM = shape(r"[后起]的?第$", "假期结束后第")
_OPENS_A_NOUN = shape(r"的(?![0-9]|{half_of_day})|基金", "前一日的净值")
_TIMES_A_TASK = shape(r"(?:{within}|{before})(?![0-9十])|{opens_a_task}|[0-9]+:", "17:00前")

_DURATION_UNITS = {word: unit.id for unit in entries("units").values() for word in unit.words}
_UNIT = "|".join(sorted(_DURATION_UNITS, key=len, reverse=True))
_FORMS = {
    "date": rf"(?:[0-9]{{4}}|[{_HAN}]{{4}})年(?:{_SMALL}月(?:{_SMALL}日)?)?|{_SMALL}月{_SMALL}日",
    "t_plus": rf"(?<![A-Za-z])T(?:(?P<sign>[+-])(?P<offset>{_SMALL})(?:个?(?:{{business_day}}|日))?|日)",
    "percent": rf"(?:(?P<low>{_PERCENT}|{_DIGITS})(?:\(不?含\))?{_UP_TO})?(?P<share>{_PERCENT})",
    "fraction": rf"(?P<whole>{_SMALL})分之(?P<part>{_SMALL})|(?<![0-9/])(?P<over>[1-9])/(?P<under>[2-9])(?![0-9/])",
    "clock": rf"(?P<day_part>{{day_part}})?(?<![0-9{_HAN}第])(?P<hour>{_SMALL})"
    rf"(?::(?P<minute>[0-5][0-9])(?![0-9])[时点分]?|[点时](?P<spoken>{_SMALL}分?|半|整)?(?={{before}}|{{after}}|为|[,。;]))",
    "money": rf"(?:{_POWER_OF_TEN}|(?P<priced>(?<=人民币)|(?<=¥))?(?P<sum>{_SUM}))"
    rf"(?:(?<=[万亿])元人民币|[元圆](?:零?(?P<tenths>{_DIGIT})角)?(?:零?(?P<cents>{_DIGIT})分(?![之别配红钟]))?|人民币"
    r"|(?(priced)(?<=[万亿])(?![0-9份股])|(?!)))",
    "multiple": rf"(?P<times>{_NUMBER})倍",
    "duration": rf"(?P<count>{_NUMBER}|半)(?:\({_NUMBER}\))?(?P<classifier>个)?(?P<unit>{_UNIT})",
    "rating": r"(?<![A-Za-z])(?:AAA|AA|BBB|BB|A-1)[+-]?(?![A-Za-z0-9])级?",
}
_INITIALS = f"0-9{_HAN}万半TAB" + "".join(word[0] for word in words("day_part"))
_FIGURE = shape(
    f"(?=[{_INITIALS}])(?:" + "|".join(f"(?P<{kind}>{form})" for kind, form in _FORMS.items()) + ")", "十个交易日内"
)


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


def find_quantities(text: str) -> Iterator[Quantity]:
    for match in _FIGURE.finditer(text):
        kind = match.lastgroup or ""
        reading = _READERS[kind](match) if kind in _READERS else None
        if reading and reading[1] is not None:
            low = _percent(match["low"]) if match["low"] else None
            yield Quantity(match.start(), match.end(), kind, reading[0], reading[1], low)


def read_alone(text: str) -> Quantity | None:
    """The figure that is the whole of a normalised text, as a person types it into a field."""
    # In running text, 3点 is a time only before such a word.
    found = next(find_quantities(text + words("before")[0]), None)
    return found if found and (found.start, found.end) == (0, len(text)) and found.low is None else None


_Reading = tuple[str, Decimal | str | None] | None


def _percent(text: str) -> Decimal | None:
    if text.endswith(("成", "半")):
        return Decimal(50) if text == "一半" else (parse_number(text[:-1]) or Decimal(0)) * 10
    if text[1:3] == "分之" and text[0] not in _PER:
        whole, part = parse_number(text[0]), parse_number(text[3:])
        return whole and part and Decimal(format_number(round(part * 100 / whole, 6)))
    if text[1:3] == "分之":
        numeral, per = text[3:], _PER[text[0]]
    else:
        numeral, per = text.removesuffix("个百分点").rstrip("%‰"), _PER.get(text[-1], 1)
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
    is_marked = match["minute"] or match["day_part"] or _BEFORE_OR_AFTER.match(match.string, match.end())
    if not is_marked or (match["hour"] == "一" and not match["day_part"]):  # 大于零时, 这一点
        return None
    if hour < _MORNING_ENDS.get(match["day_part"], 12 * (match["day_part"] in words("after_noon"))):
        hour += 12
    return "time", f"{int(hour):02}:{int(minute):02}"


def _read_money(match: re.Match[str]) -> _Reading:
    if match["power"]:
        factor = parse_number(match["factor"] or "1")
        return "yuan", factor and Decimal(format_number(factor.scaleb(int(match["power"]))))
    value = parse_number(match["sum"])
    for digit, places in ((match["tenths"], -1), (match["cents"], -2)):
        if digit and value is not None:
            value += (parse_number(digit) or Decimal(0)).scaleb(places)
    return "yuan", value


def _read_duration(match: re.Match[str]) -> _Reading:
    unit, count = _DURATION_UNITS[match["unit"]], parse_number(match["count"])
    before, after = (
        match.string[max(match.start() - 3, 0) : match.start()],
        match.string[match.end() : match.end() + 12],
    )
    only_numbers_it = before.endswith("第") and not (_CLOSES_A_TIME.match(after) or _COUNTED_FROM.search(before))
    if _NAMES_A_THING.match(after) or only_numbers_it:
        return None
    if unit == "month" and not match["classifier"] and not after.startswith(words("within")):  # a month's name
        return None
    if match["count"] == "半":
        is_name = unit == "year" and (
            before.endswith(words("before_half_year")) or after.startswith(words("after_half_year"))
        )
        return None if is_name else ("month", Decimal(6)) if unit == "year" else (unit, count)
    if count == 1 and _is_determiner(before, after, unit):
        return None
    return unit, count


def _is_determiner(before: str, after: str, unit: str) -> bool:
    """In 每一交易日 and 前一日的净值, 一 picks a day out and counts nothing."""
    if before.endswith(words("determiner")):
        return True
    if unit not in _DAY_UNITS:
        return False
    if before.endswith(words("day_determiner")):
        return True
    counted_from_a_day = before.endswith(words("ahead_of_a_day")) and not _OPENS_A_NOUN.match(after)
    return before.endswith("前") and not counted_from_a_day and not _TIMES_A_TASK.match(after)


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
