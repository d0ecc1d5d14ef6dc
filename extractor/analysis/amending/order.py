"""Which of a fund's supplements are in force against a text, and in what order."""

from collections.abc import Sequence
from dataclasses import dataclass

from extractor.model import Agreement
from extractor.store.funds import Fund
from extractor.structure.supplements.quotes import hide_quoted
from extractor.text.dates import DATE, parse_date
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_TAKES_EFFECT = shape(
    rf"(?:{{this_supplement}}|本协议|本次{{rewording}}|上述{{rewording}})[^。]{{0,30}}?[自于]({DATE})[^。,]{{0,8}}?"
    rf"(?:生效|施行|执行|实施)|(?<![^。\n])[自从]({DATE})(?:\([^()]*\))?起|生效日期?[为:]({DATE})",
    "本补充协议自2026年7月1日起生效",
)
_A_DAY = shape(DATE, "2026年7月1日")


@dataclass(frozen=True, slots=True)
class Supplement:
    fund: Fund
    read: Agreement

    @property
    def date(self) -> str | None:
        """The day that it was put in force, or that it names for taking effect, or else the day of its signing."""
        text = normalise("\n".join((self.read.document.cover, *(clause.text for clause in self.read.clauses))))
        days = (parse_date(match[match.lastindex or 0]) for match in _TAKES_EFFECT.finditer(hide_quoted(text)))
        named = min(filter(None, days), default=None)
        return self.fund.in_force_from or (named.isoformat() if named else date_of(self.fund, self.read))


def date_of(fund: Fund, read: Agreement) -> str | None:
    """A revised text often keeps its first signature page, so the later of that and the cover counts."""
    signed = (parse_date(day) for day in _A_DAY.findall(normalise(read.document.signature)))
    days = [day.isoformat() for day in signed if day]
    return fund.in_force_from or max(filter(None, (*days, fund.date)), default=None)


def in_order(supplements: Sequence[Supplement]) -> list[Supplement]:
    """By date. One without keeps its place after the one that was ingested before it."""
    dates: list[str] = []
    for each in supplements:
        dates.append(each.date or (dates[-1] if dates else ""))
    return [each for _, each in sorted(zip(dates, supplements, strict=True), key=lambda pair: pair[0])]


def is_older(supplement: Supplement, versions: Sequence[Fund], fund: Fund, read: Agreement) -> bool:
    """By their dates. Failing those, the text has taken the place of one that was there when the supplement came."""
    # One that takes effect from a past day is as late as its signing.
    own = max(supplement.date or "", date_of(supplement.fund, supplement.read) or "")
    other = date_of(fund, read) or ""
    shared = min(len(own), len(other))
    if own[:shared] != other[:shared]:
        return own < other
    came = supplement.fund.agreement_id
    had_one = any(
        each.agreement_id < came and not each.is_draft and each.is_summary <= fund.is_summary for each in versions
    )
    return had_one and came < fund.agreement_id
