"""When a limit holds: its period, the window in which it is lifted, its years, and how concentrated the holders are."""

import calendar
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from extractor.extract.limits.formula.criteria import length
from extractor.language.tagging.quantities import find_quantities
from extractor.language.tagging.recipes import any_pattern, patterns_of
from extractor.model import Criterion
from extractor.model.measure import Relation
from extractor.vocabulary import shape

_LENGTH = r"各?的?第?[0-9一二两三四五六七八九十]{1,3}个?(?:工作日|交易日|自然日|月|日|天)"
_BEFORE = r"(?:开始|起始|首日|起始日|开始日|开始之?日)?(?:之?前|的前)"
_AFTER = r"(?:结束|届满|终止)?(?:之?日)?(?:之?后|的后|起)"
_SIDE = shape(rf"(?:(?P<both>前后)|(?P<before>{_BEFORE})|{_AFTER})(?P<length>{_LENGTH})", "开始前10个工作日")
_WINDOW = shape(
    rf"(?:{{but}}|[在于自除从]){{0,4}}(?>{{each_opening}}|{{joins_window}}){{0,8}}?"
    rf"{{each_opening}}(?:及其?)?(?:前后|{_BEFORE}|{_AFTER}){_LENGTH}"
    rf"(?>(?:{_BEFORE}|{_AFTER}){_LENGTH}|{{each_opening}}|{{joins_window}}){{0,24}}"
    r"(?:(?P<apart>[以之]?外(?:的?{other_times})?|除外)|[^;。%]{0,40}?{lifted}(?:,(?:{but})?[^,;。]{0,6}仍[^,;。]{2,10})?)",
    "在每次开放期开始前10个工作日至结束后10个工作日内,不受该比例限制",
)
_SIDE_LIFTED = shape(r"^[^;。]*?(?:(?P<floor>下限|最低)|上限|最高)", "前述下限不予适用")
_LIFTED_IN_PERIOD = shape(
    r"(?:{but}|[在于])*(?P<period>{periods.closed_period}|{periods.open_period})(?:内|期间|间)?,?[^,;。]{0,8}?{lifted}"
    r"|除(?P<apart>{periods.closed_period}|{periods.open_period})[以之]?外",
    "在封闭期内不受该比例限制",
)
_PERIOD = shape(
    r"(?:本基金)?(?:处于|进入)?(?:每个|每一|任一)?(?P<period>{periods.closed_period}|{periods.open_period})"
    r"(?:后(?:,?直?至该?开放期结束)?(?=,|该|上述|本基金)|"
    r"(?![前后开结首]|的(?![每任,])|流动性|剩余|到期|届满)(?:内|期间|间|时)?的?)",
    "开放期内",
)
_EITHER_PERIOD = shape(r"{idle_remarks.either_period}", "无论开放期还是封闭期")
_HOLDERS = shape(
    r"(?:当|一旦|{if})?(?:本[^,]{0,8}?基金)?的?(?:前(?:10|十)[名大位](?:基金)?(?:份额)?持有人|(?:基金)?(?:份额)?持有人中的?前(?:10|十)[名大位])"
    r"[^,;%]{0,24}?"
    r"(?:(?P<most>不{comparators.above}|未{comparators.above})|(?P<above>{comparators.above})|{comparators.reach})"
    r"[^,;%0-9]{0,10}(?P<share>[0-9]+)%(?:[,、]?但?(?:不|未){comparators.above}(?P<cap>[0-9]+)%)?的?时?",
    "当前10名份额持有人的持有份额合计超过基金总份额的50%时",
)
_DAY = (
    r"(?:19|20)[0-9]{2}(?:年(?:[0-9]{1,2}月(?:[0-9]{1,2}日)?|[底末初])?"
    r"|[./-][0-9]{1,2}[./-][0-9]{1,2}(?![0-9])|(?={through}20))"
)
_INCLUSIVE = r"(?:\(含[^()]{0,4}\))?"
_YEARS = shape(
    rf"[在于自从]?(?:目标日期\(?即?)?(?:(?P<first>{_DAY})\)?{_INCLUSIVE}|{{fund_starts}})(?:起|开始)?"
    rf"(?:{{through}}(?P<last>{_DAY}){_INCLUSIVE}止?|(?P<until>[及或]?[以之]?前)|(?P<later>[及或]?[以之]?后|起|开始))?"
    rf"{_INCLUSIVE}(?:的?这?一?(?:期间|阶段|年度|间)内?)?",
    "2031年1月1日至2035年12月31日",
)
_OTHER_PERIOD = {"open_period": "closed_period", "closed_period": "open_period"}


class Circumstance(NamedTuple):
    start: int
    end: int
    criteria: tuple[Criterion, ...]
    lifts: bool = False
    """It says when the limits before it do not hold, and not when those after it do."""
    side: str = ""
    """`<` if it lifts only caps, and `>` if only floors."""

    def opposite(self) -> "Circumstance":
        """The rest of the time, where that has a name."""
        other = _OTHER_PERIOD.get(str(self.criteria[0].value))
        return (
            self._replace(criteria=(Criterion("period", "=", other),))
            if other
            else self._replace(lifts=True, criteria=())
        )


@lru_cache(maxsize=1024)
def find_circumstances(text: str) -> tuple[Circumstance, ...]:
    found: list[Circumstance] = []
    for read in _READERS:
        for each in read(text):
            if not any(each.start < other.end and other.start < each.end for other in found):
                found.append(each)
    return tuple(sorted(found, key=lambda each: each.start))


def _windows(text: str) -> Iterator[Circumstance]:
    for window in _WINDOW.finditer(text) if "开放" in text else ():
        criteria = []
        for side in _SIDE.finditer(window[0]):
            figure = next(find_quantities(side["length"] + "内"), None)
            subjects = ["before_opening"] * bool(side["both"] or side["before"])
            subjects += ["after_opening"] * (not side["before"])
            criteria += [length(subject, "=", figure.value, figure.unit) for subject in subjects if figure]
        if len({criterion.subject for criterion in criteria}) == len(criteria) > 0:
            yield Circumstance(*window.span(), tuple(criteria), lifts=True, side=_side(window[0]))


def _side(lifting: str) -> str:
    named = _SIDE_LIFTED.match(lifting)
    return "" if not named else ">" if named["floor"] else "<"


def _periods(text: str) -> Iterator[Circumstance]:
    for found in (*_LIFTED_IN_PERIOD.finditer(text), *_PERIOD.finditer(text)) if "期" in text else ():
        if any(both.start() <= found.start("period") < both.end() for both in _EITHER_PERIOD.finditer(text)):
            continue
        is_denied = found.re is _LIFTED_IN_PERIOD
        named = any_pattern("periods").search(found["period"] or found["apart"])
        period = (named and named.lastgroup) or ""
        criterion = Criterion("period", "=", _OTHER_PERIOD[period] if is_denied else period)
        yield Circumstance(*found.span(), (criterion,), is_denied and bool(found["period"]), _side(found[0]))


def _holders(text: str) -> Iterator[Circumstance]:
    for found in _HOLDERS.finditer(text):
        relation: Relation = "<=" if found["most"] else ">" if found["above"] else ">="
        ends: list[tuple[Relation, str]] = [(relation, found["share"]), ("<=", found["cap"])]
        criteria = (Criterion("top_holders", sign, Decimal(share), "percent") for sign, share in ends if share)
        yield Circumstance(*found.span(), tuple(criteria))


def _years(text: str) -> Iterator[Circumstance]:
    for found in _YEARS.finditer(text):
        first, last = found["first"], found["last"]
        includes = "含" in found[0] or "及" in found[0]
        ends: list[tuple[Relation, str | None]]
        if last:
            ends = [(">=", first and _day(first, is_last=False)), ("<=", _day(last, is_last=True))]
        elif first and found["until"]:
            ends = [("<=", _day(first, is_last=True))]
        elif first and found["later"] and found["later"].endswith("后") and "日" in first and not includes:
            ends = [(">", _day(first, is_last=True))]
        elif first and (found["later"] or found[0].rstrip("(含)").endswith(("起", "开始"))):
            ends = [(">=", _day(first, is_last=False))]
        elif first and first.endswith("年"):
            ends = [(">=", _day(first, is_last=False)), ("<=", _day(first, is_last=True))]
        else:
            continue
        yield Circumstance(*found.span(), tuple(_on(relation, day) for relation, day in ends if day))


def _day(words: str, *, is_last: bool) -> str:
    year, *rest = map(int, re.findall("[0-9]+", words))
    month = rest[0] if rest else 12 if is_last else 1
    last = calendar.monthrange(year, month)[1] if 1 <= month <= 12 else 31
    return f"{year}-{month:02}-{rest[1] if len(rest) > 1 else last if is_last else 1:02}"


def _on(relation: Relation, day: str) -> Criterion:
    if relation == ">" and day.endswith("12-31"):
        return Criterion("date", ">=", f"{int(day[:4]) + 1}-01-01")
    return Criterion("date", relation, day)


def _lifts(text: str) -> Iterator[Circumstance]:
    for entry_id, pattern in patterns_of("circumstances").items():
        for found in pattern.finditer(text):
            yield Circumstance(*found.span(), (Criterion("unless", "=", entry_id),), lifts=True)


_READERS: tuple[Callable[[str], Iterator[Circumstance]], ...] = (_windows, _lifts, _holders, _periods, _years)
