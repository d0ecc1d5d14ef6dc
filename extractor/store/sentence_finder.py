"""Finds a reviewed sentence again in another reading, or another version, of its agreement."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from extractor.model import Clause
from extractor.store.review_values import place_fields
from extractor.text.normalise import NormalisedText, normalise

_BOUNDARIES = "。;:!?\n"
_CLOSING_MARKS = ("。", ";", ":")


@dataclass(frozen=True, slots=True)
class _Occurrence:
    clause: Clause
    view: NormalisedText
    start: int
    """In the normalised text."""


class SentenceFinder:
    """Spacing, the width of characters, a clause's number and a sentence's last mark are not changes."""

    def __init__(self, old: tuple[Clause, ...], new: tuple[Clause, ...], *, same_text: bool) -> None:
        self._old = [(clause, NormalisedText(clause.text)) for clause in old]
        self._new = [(clause, NormalisedText(clause.text)) for clause in new]
        self.same_text = same_text

    def is_new(self, quote: str) -> bool:
        return not self._occurrences(self._old, _wording(quote))

    def is_present(self, quote: str) -> bool:
        return bool(self._occurrences(self._new, _wording(quote)))

    def new_place(self, fact: Mapping[str, Any]) -> dict[str, Any] | None:
        """The fields that place the fact in the new text, or None if its sentence has changed or gone."""
        wording = _wording(fact["quote"])
        found = self._counterpart(fact, wording)
        if found is None:
            return None
        text, end = found.view.text, found.start + len(wording)
        end += text[end : end + 1] in _CLOSING_MARKS
        focus = (len(normalise(fact["quote"][: fact[name] - fact["start"]])) for name in ("focus_start", "focus_end"))
        focus_span = found.view.original_span(*(min(found.start + offset, end) for offset in focus))
        return place_fields(found.clause, *found.view.original_span(found.start, end), *focus_span)

    def _counterpart(self, fact: Mapping[str, Any], wording: str) -> _Occurrence | None:
        before, after = self._occurrences(self._old, wording), self._occurrences(self._new, wording)
        own = min(
            (each for each in before if each.clause.path == fact["clause"]),
            key=lambda each: abs(each.view.original_span(each.start, each.start)[0] - fact["start"]),
            default=None,
        )
        if own and len(before) == len(after):
            return after[before.index(own)]
        if own and len(after) < len(before) and not self.same_text:
            # One of several like sentences has changed, and it may be this one: its twin elsewhere is no stand-in.
            after = [each for each in after if each.clause.path == own.clause.path]
        return max(after, key=lambda each: _shared_depth(each.clause.path, fact["clause"]), default=None)

    def _occurrences(self, clauses: list[tuple[Clause, NormalisedText]], wording: str) -> list[_Occurrence]:
        found = []
        for clause, view in clauses:
            start = view.text.find(wording) if wording else -1
            while start >= 0:
                # With words added before or after it, it is another sentence.
                edges = view.text[max(start - 1, 0) : start] + view.text[start + len(wording) :][:1]
                if self.same_text or all(edge in _BOUNDARIES for edge in edges):
                    found.append(_Occurrence(clause, view, start))
                start = view.text.find(wording, start + 1)
        return found


def _wording(quote: str) -> str:
    return normalise(quote).rstrip(_BOUNDARIES)


def _shared_depth(path: str, other: str) -> int:
    steps = zip(path.split("."), other.split("."), strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1], steps)))
