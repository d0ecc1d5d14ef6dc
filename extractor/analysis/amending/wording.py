"""A supplement's wording cut into sentences, and where old wording stands in the text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rapidfuzz.fuzz import ratio

from extractor.analysis.amending.working_text import Piece
from extractor.language.tagging.quantities import Quantity, find_quantities
from extractor.structure.cues import fold
from extractor.structure.numbering import parse_marker
from extractor.text.normalise import NormalisedText, normalise, skeleton
from extractor.vocabulary import shape

MARKS = "。；;：:，, "
LEFT_OUT = shape(r"{left_out}", "……")
_CUT = re.compile(r"[。；;]+[”）)]*|[：:](?= *[(（①-⑳]| *[0-9]{1,2}[、)）])")
_NEARLY_THE_SAME = 88


class UnplacedError(Exception):
    """The instruction fits no one place. It is raised before anything is changed."""


@dataclass(frozen=True, slots=True, eq=False)
class Unit:
    """A sentence of wording."""

    text: str
    number: str
    """As printed before it, if it opens a clause."""
    opens_paragraph: bool
    follows_gap: bool
    """An ellipsis stands before it."""

    @property
    def key(self) -> str:
        return normalise(self.text).rstrip(MARKS)


@dataclass(frozen=True, slots=True)
class Hit:
    """Some characters of a sentence."""

    piece: Piece
    start: int
    end: int

    @classmethod
    def whole(cls, piece: Piece) -> "Hit":
        return cls(piece, 0, len(piece.text.rstrip(MARKS)))

    @property
    def text(self) -> str:
        return self.piece.text[self.start : self.end]

    @property
    def is_whole(self) -> bool:
        return not (self.piece.text[: self.start] + self.piece.text[self.end :]).strip(MARKS)


Passage = list[Hit]
"""Where one unit stands. It has several hits where a table's cell runs a heading and its text together."""


def units_of(wording: str) -> list[Unit]:
    units: list[Unit] = []
    follows_gap = False
    for line in wording.split("\n"):
        opens = True
        for part in _parts(line):
            marker = parse_marker(fold(part)) if part else None
            text = (part or "")[marker.end if marker else 0 :].strip()
            if part is not None and text.strip(MARKS):
                number = part[: marker.end].strip() if marker else ""
                units.append(Unit(text, number, opens or bool(number), follows_gap))
                opens = False
            follows_gap = part is None or (follows_gap and not text.strip(MARKS))
    return units


def _parts(line: str) -> Iterator[str | None]:
    """None for an ellipsis."""
    start = 0
    for gap in (*LEFT_OUT.finditer(fold(line)), None):
        stretch = line[start : gap.start() if gap else None]
        cuts = [0, *(match.end() for match in _CUT.finditer(stretch)), len(stretch)]
        yield from (stretch[first:last].strip() for first, last in pairwise(cuts) if first < last)
        if gap:
            start = gap.end()
            yield None


def find_words(words: str, pieces: Sequence[Piece]) -> list[Passage]:
    """Wherever the words stand, whatever their spacing and punctuation. 5% is not found in 15% or 0.5%."""
    stream: list[str] = []
    owners: list[tuple[Piece, int] | None] = []
    for piece in pieces:
        number = _comparable(piece.node.clause.number) if piece is piece.node.pieces[0] else []
        own = _comparable(piece.text)
        stream += [character for character, _ in (*number, *own)]
        owners += [*[None] * len(number), *((piece, offset) for _, offset in own)]
    wanted = "".join(character for character, _ in _comparable(words))
    found = []
    for match in re.finditer(re.escape(wanted), "".join(stream)) if wanted else ():
        spans: dict[Piece, list[int]] = {}
        for piece, offset in filter(None, owners[match.start() : match.end()]):
            spans.setdefault(piece, []).append(offset)
        passage = [_with_brackets(Hit(piece, offsets[0], offsets[-1] + 1), words) for piece, offsets in spans.items()]
        if passage and owners[match.start()] and not _cuts_a_number(passage):
            found.append(passage)
    return found


def _comparable(text: str) -> list[tuple[str, int]]:
    folded = fold(text)
    return [
        (character, offset)
        for offset, character in enumerate(folded)
        if character.isalnum()
        or character in "%‰"
        or (character in ".-:" and folded[offset + 1 : offset + 2].isdigit())
    ]


def _with_brackets(hit: Hit, words: str) -> Hit:
    """With the signs that the words begin and end with, such as the brackets of （含BBB）."""
    text, wanted = fold(hit.piece.text), normalise(words).rstrip(MARKS)
    start, end = hit.start, hit.end
    inner = _comparable(wanted)
    for sign in reversed(wanted[: inner[0][1]]):
        start -= text[:start].endswith(sign)
    for sign in wanted[inner[-1][1] + 1 :]:
        end += text.startswith(sign, end)
    return Hit(hit.piece, start, end)


def _cuts_a_number(passage: Passage) -> bool:
    first, last = passage[0], passage[-1]
    before = fold(first.piece.text)[max(first.start - 1, 0) : first.start + 1] if first.start else ""
    after = fold(last.piece.text)[last.end - 1 : last.end + 1]
    return any(len(edge) == 2 and edge.replace(".", "").isdecimal() for edge in (before, after))


def find_nearly(unit: Unit, pieces: Sequence[Piece]) -> list[Passage]:
    """A sentence that was copied with a slip. Its figures must be the same."""
    figures = [each.reading for each in find_quantities(unit.key)]
    return [
        [Hit.whole(piece)]
        for piece in pieces
        if ratio(skeleton(unit.text), skeleton(piece.text)) >= _NEARLY_THE_SAME
        and [each.reading for each in find_quantities(piece.words)] == figures
    ]


def figures_in(piece: Piece) -> Iterator[tuple[Quantity, Hit]]:
    view = NormalisedText(piece.text)
    for figure in find_quantities(view.text):
        yield figure, Hit(piece, *view.original_span(figure.start, figure.end))


def is_same_figure(one: Quantity, other: Quantity) -> bool:
    return (one.unit, one.value, one.low) == (other.unit, other.value, other.low)
