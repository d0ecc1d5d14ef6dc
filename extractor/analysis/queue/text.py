"""The sentences of the text under review, which its points stand on."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from extractor.model import Clause
from extractor.store.decisions import Spot
from extractor.store.similarity.keys import sentence_spans
from extractor.text.normalise import normalise


def wording_of(sentence: str) -> str:
    """A sentence's closing mark changes with its place in a list."""
    return normalise(sentence).rstrip("。;:\n")


def sentences_in(text: str) -> list[str]:
    return [sentence for span in sentence_spans(text) if wording_of(sentence := text[slice(*span)])]


class Text:
    def __init__(self, clauses: Iterable[Clause]) -> None:
        self.clauses = {clause.path: clause for clause in clauses}

    @cached_property
    def _sentences(self) -> dict[str, list[Spot]]:
        return {
            path: [self.span(path, *span) for span in sentence_spans(clause.text)]
            for path, clause in self.clauses.items()
        }

    def __iter__(self) -> Iterator[Spot]:
        return (each for of_clause in self._sentences.values() for each in of_clause)

    def of_clause(self, path: str) -> list[Spot]:
        return self._sentences.get(path, [])

    def span(self, path: str, start: int, end: int) -> Spot:
        quote = self.clauses[path].text[start:end]
        return Spot(clause=path, start=start, end=end, focus_start=start, focus_end=end, quote=quote)

    def around(self, path: str, start: int, end: int) -> Spot:
        """The sentence in which these words begin, with them as its focus."""
        sentences = self.of_clause(path) or [self.span(path, 0, 0)]
        found = next((each for each in sentences if start < each.end), sentences[-1])
        first, last = max(start, found.start), min(end, found.end)
        return Spot(
            clause=path,
            start=found.start,
            end=found.end,
            focus_start=first if first < last else found.start,
            focus_end=last if first < last else found.end,
            quote=found.quote,
        )

    def gap(self, key: str, quote: str, path: str | None = None, at: int | None = None) -> Spot:
        """Where something is missing: at an offset of a clause, at its end, or nowhere in particular."""
        if path not in self.clauses:
            return Spot(key=key, quote=quote, is_missing=True)
        at = len(self.clauses[path].text) if at is None else at
        return Spot(key=key, clause=path, start=at, end=at, focus_start=at, focus_end=at, quote=quote, is_missing=True)

    def position(self, spot: Spot) -> tuple[int, int]:
        """In the order of printing, with what stands nowhere last."""
        clause = self.clauses.get(spot.clause or "")
        if clause is None or not clause.positions:
            return len(self.clauses) + 10**9, 0
        paragraph = clause.text.count("\n", 0, spot.start)
        return clause.positions[min(paragraph, len(clause.positions) - 1)], spot.start
