"""References that lead nowhere, with the clause that was probably meant."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import chain, pairwise

from extractor.analysis.checks.evidence import Flag, Reading, passage_of
from extractor.analysis.checks.phrasing import Words, sentences
from extractor.model import Reference
from extractor.text.normalise import skeleton
from extractor.vocabulary import words

_WORDS_AROUND = 20
_LONG_LIST = 3
_LEAST_SHARED = 2
# Among more, one fits the words by chance.
_MOST_CANDIDATES = 200


def broken_references(reading: Reading) -> Iterator[Flag]:
    guesser = _Guesser(reading)
    for reference in reading.agreement.cross_references:
        if not reference.missing:
            continue
        lost = list(dict.fromkeys(_first_lost(path, reading) for path in reference.missing))
        if reading.document.kind == "prospectus" and any("." not in path for path in lost):
            continue  # It points to a chapter that was not read.
        zh = f"引用的“{reference.focus}”不存在（协议中没有{'、'.join(lost)}）。"
        message = Words(zh, f"“{reference.focus}” leads nowhere: there is no clause {', '.join(lost)}.")
        if meant := guesser.probably_meant(reference, lost):
            if len(reference.missing) == 1:
                meant += reference.missing[0].removeprefix(lost[0])
            zh = f"所指可能是{reading.citation(meant)}（{meant}）。"
            message = sentences(message, Words(zh, f"It probably means {meant}."))
        about = (skeleton(reference.focus),)
        yield Flag(
            rule="broken_reference", severity="error", message=message, about=about, passage=passage_of(reference)
        )


def _first_lost(path: str, reading: Reading) -> str:
    """17.9 for 17.9.3, where there is no 17.9."""
    steps = path.split(".")
    prefixes = (".".join(steps[:depth]) for depth in range(1, len(steps) + 1))
    return next((prefix for prefix in prefixes if prefix not in reading.clauses), path)


class _Guesser:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._title_pairs = cache(lambda path: _pairs(_titles(path, reading)))

    @cached_property
    def _paths(self) -> dict[str, list[str]]:
        paths: dict[str, list[str]] = defaultdict(list)
        for path in self._reading.clauses:
            for outline in _outlines(path):
                paths[outline].append(path)
        return paths

    def probably_meant(self, reference: Reference, lost: list[str]) -> str | None:
        """A clause whose number differs in one place, which has all the items cited, and which alone fits the words."""
        alike = [self._paths[outline] for outline in _outlines(lost[0])]
        if len(lost) != 1 or sum(map(len, alike)) > _MOST_CANDIDATES:
            return None
        items = [path.removeprefix(lost[0]) for path in reference.missing]
        excluded = {lost[0], reference.clause, *reference.targets}
        candidates = [
            path
            for path in chain(*alike)
            if path not in excluded and all(path + item in self._reading.clauses for item in items)
        ]
        if len(candidates) == 1 and len(items) >= _LONG_LIST:
            return candidates[0]
        start, end = reference.focus_start - reference.start, reference.focus_end - reference.start
        around = _pairs(reference.quote[max(start - _WORDS_AROUND, 0) : start] + reference.quote[end:][:_WORDS_AROUND])
        shared = sorted(((len(around & self._title_pairs(path)), path) for path in candidates), reverse=True)
        runner_up = shared[1][0] if len(shared) > 1 else 0
        return shared[0][1] if shared and shared[0][0] - runner_up >= _LEAST_SHARED else None


def _outlines(path: str) -> list[str]:
    """*.9 and 17.* for 17.9."""
    steps = path.split(".")
    return [".".join([*steps[:place], "*", *steps[place + 1 :]]) for place in range(len(steps))]


def _titles(path: str, reading: Reading) -> str:
    clause = reading.clauses[path]
    own = reading.title(clause)[: 2 * _WORDS_AROUND]
    return _titles(clause.parent, reading) + own if clause.parent else own


def _pairs(text: str) -> set[tuple[str, str]]:
    """Neighbouring characters, less the words that every clause has."""
    telling = skeleton(text)
    for common in words("in_every_clause"):
        telling = telling.replace(common, " ")
    return {pair for pair in pairwise(telling) if " " not in pair}
