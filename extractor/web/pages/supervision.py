"""A day's holdings against the fund's limits. The uploaded files are read and not kept."""

from decimal import Decimal
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

from extractor.analysis.supervision import Supervision, Tested
from extractor.errors import DocumentError
from extractor.export.supervision_files import securities_template, supervision_xlsx, template_rows
from extractor.export.supervision_text import Wording
from extractor.read.limits import MAX_FILE_BYTES, MEGABYTE
from extractor.vocabulary.holdings import ALL_GRADES
from extractor.web.visit import RefusalError, Visit

_ROWS_SHOWN = 100
_BOUND_AT, _FULL = Decimal(70), Decimal(100)


class Bar(NamedTuple):
    """In percent of the track's width."""

    sure: Decimal
    possible: Decimal
    bound: Decimal


def form(visit: Visit) -> Any:
    limits = visit.library.agreement(visit.fund, kinds=["limits"]).limits
    subjects = {criterion.subject for limit in limits if limit.measure for criterion in limit.measure.when}
    return visit.html(
        "holdings.html",
        has_periods=bool(subjects & {"period", "before_opening", "after_opening"}),
        has_holders="top_holders" in subjects,
        most_bytes=MAX_FILE_BYTES,
        most_megabytes=MAX_FILE_BYTES // MEGABYTE,
    )


def test(visit: Visit) -> Any:
    """The request's body is the table of holdings, and after its `size` bytes the securities file, if there is one."""
    result, language = _supervised(visit), visit.language
    said = Wording(result, language)
    if visit.part("wanted") == "workbook":
        return visit.download(
            f"{result.fund_name}-{said.say('title')}-{result.on}.xlsx", supervision_xlsx(result, language)
        )
    if visit.part("wanted") == "template":
        return visit.download(
            f"{result.fund_name}-{said.say('securities')}.xlsx", securities_template(result, "xlsx", language)
        )
    lacking = sum(bool(needs) for _, needs in template_rows(result))
    return visit.html("_holdings.html", result=result, said=said, bar_of=bar_of, lacking=lacking, shown=_ROWS_SHOWN)


def _supervised(visit: Visit) -> Supervision:
    size = visit.number("size", len(visit.body))
    names = [PureWindowsPath(visit.text(each)).name for each in ("holdings", "securities")]
    first, last = visit.day("opens"), visit.day("closes")
    if bool(first) != bool(last):
        raise RefusalError("both_opening_days")
    try:
        return visit.library.supervise(
            visit.fund,
            (visit.body[:size], names[0] or "upload"),
            securities=(visit.body[size:], names[1]) if names[1] else None,
            on=visit.day("on"),
            period=visit.text("period") or None,
            opening=(first, last) if first and last else None,
            top_holders=visit.text("top_holders") or None,
            switch=visit.query.get("switch", []),
            holidays=next(iter(visit.listed_setting("holidays")), None),
        )
    except DocumentError as error:
        cause = error.cause_zh if visit.language == "zh" else error.cause
        raise RefusalError("table_refused", file=error.file, cause=cause) from error


def bar_of(row: Tested) -> Bar | None:
    """The bound stands at one place in every bar, unless the figure is far past it."""
    bound, measured = _length(row.value), _length(row.measured)
    low, high = (row.at_least, row.at_most) if measured is None else (measured, measured)
    if bound is None or (low is None and high is None):
        return None
    sure = max(low or Decimal(0), Decimal(0))
    whole = max(bound * _FULL / _BOUND_AT, sure) or Decimal(1)
    possible = whole if high is None else min(max(high, sure), whole)
    return Bar(*(round(max(each, Decimal(0)) * _FULL / whole, 2) for each in (sure, possible, bound)))


def _length(figure: Decimal | str | None) -> Decimal | None:
    """A better rating is a longer bar."""
    if isinstance(figure, str):
        return Decimal(len(ALL_GRADES) - ALL_GRADES.index(figure)) if figure in ALL_GRADES else None
    return figure
