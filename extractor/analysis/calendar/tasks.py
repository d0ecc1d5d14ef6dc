"""The words by which a calendar names what is due."""

import re

from extractor.analysis.calendar.starts import is_set_for_another
from extractor.model import Deadline, Duty
from extractor.vocabulary import shape

_BREAK = re.compile("[，,；;。]|：(?![0-9])")
# The end of a count, with a second count that shares its task (…内、年度结束后三个月内) and a comma after it.
_END_OF_COUNT = shape(
    r"\s*(?:(?:{within}|{before})(?:、[^，,；;。]{0,24}?[日月]\s*内)?[、，,]?)?", "内、年度结束后三个月内，"
)
_OPENS_WITHOUT_SUBJECT = shape(r"\s*{opens_without_subject}", "并于次日")
# Fewer characters than this are a bare verb: 公告, 进行复核.
_SHORTEST_TASK = 5
_LONGEST_SUBJECT = 30


def task_of(deadline: Deadline, duty: Duty | None) -> str:
    """What follows the count, up to the next comma. Where that is a bare verb, the words before the count too."""
    if deadline.action_text and (deadline.review == "added" or deadline.action_text not in deadline.quote):
        return deadline.action_text
    quote = deadline.quote
    start, end = deadline.focus_start - deadline.start, deadline.focus_end - deadline.start
    count = _END_OF_COUNT.match(quote, end)
    after = count.end() if count else end
    stop = next((found.start() for found in _BREAK.finditer(quote, after)), len(quote))
    rest = quote[after:stop].strip()
    says_enough = len(rest) >= _SHORTEST_TASK or (rest and duty and is_set_for_another(deadline, duty))
    if says_enough and deadline.kind != "frequency":
        return rest
    breaks = [0, *(found.end() for found in _BREAK.finditer(quote, 0, start))]
    needs_subject = len(breaks) > 1 and _OPENS_WITHOUT_SUBJECT.match(quote, breaks[-1])
    first = breaks[-2] if needs_subject and breaks[-1] - breaks[-2] <= _LONGEST_SUBJECT else breaks[-1]
    return quote[first:stop].strip()
