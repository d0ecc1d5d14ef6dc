"""Lists the figures that no fact accounts for."""

from collections.abc import Iterator
from typing import Literal

from extractor.language.tagging.sentence import Sentence
from extractor.model import Unread

FIGURE_KINDS: dict[str, Literal["percentage", "duration", "clock_time"]] = {
    "percent": "percentage",
    "duration": "duration",
    "clock": "clock_time",
}


def read_unread(sentence: Sentence) -> Iterator[Unread]:
    for figure in sentence.quantities:
        kind = FIGURE_KINDS.get(figure.kind)
        if kind and not sentence.accounts_for(figure):
            yield Unread(**sentence.evidence(figure.start, figure.end, "unread"), kind=kind)
