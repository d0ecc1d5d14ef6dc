"""A mended paragraph, which knows where each of its pieces stood in the file."""

import re
from bisect import bisect_right
from dataclasses import dataclass, replace

from extractor.model import Place
from extractor.read import Line
from extractor.structure.cues import cue, ends_with, fold
from extractor.structure.numbering import CHINESE_NUMERAL, Marker
from extractor.vocabulary import shape

MAX_TITLE_LENGTH = 50
_ANNEX = re.compile(rf"附 *[件录] *\(?(?P<numeral>{CHINESE_NUMERAL}|[0-9]{{1,2}})?\)?(?: *[:、.] *| +|$|(?=《))")
_CLOSING_REMARK = re.compile(r"(?<=..)\([^()。]*\)$")
_BRACKETED_TITLE = re.compile(r"[【\[](?P<heavy>[^\]】]{2,30})[\]】]|\((?P<round>[^()]{2,30})\)$")
_SENTENCE_MARK = re.compile("[,。;!?]|:.")
CLAUSE_STOP = shape(r"[,。;]", "甲,乙")
"""A title has none."""
_LEADS_TO_A_LIST = shape(r"{leads_to_a_list}", "比例如下:")
_FORMULA_OR_LEGEND = shape(r"[^,。;:=]{1,30}=|(?:其中[,:]?)?[A-Z][a-z0-9]?(?:{explains_a_symbol}|:)", "其中,H为托管费")


@dataclass(slots=True)
class Paragraph:
    text: str
    folded: str
    places: list[Place]
    marker: Marker | None = None
    follows_cut: bool = False
    """The paragraph before seems unfinished: should this one's number not fit, it is that one's rest."""
    is_row: bool = False
    notes: tuple[tuple[int, "Paragraph"], ...] = ()
    """Each with the offset at which the line that cites it ends."""

    @classmethod
    def from_line(cls, line: Line, folded: str, marker: Marker | None) -> "Paragraph":
        notes = tuple((len(line.text), cls.from_line(note, fold(note.text), None)) for note in line.notes)
        place = Place(0, line.page, line.number, line.ocr)
        return cls(line.text, folded, [place], marker, is_row=line.is_row, notes=notes)

    @classmethod
    def join(cls, parts: list["Paragraph"]) -> "Paragraph":
        if len(parts) == 1:
            return parts[0]
        texts: list[str] = []
        foldeds: list[str] = []
        places: list[Place] = []
        notes: list[tuple[int, Paragraph]] = []
        length = 0
        for part in parts:
            # A break between Latin words stood for a space.
            gap = " " if foldeds and re.fullmatch("[a-z][A-Za-z]", foldeds[-1][-1:] + part.folded[:1]) else ""
            extend_places(places, part.places, length + len(gap))
            notes += ((offset + length + len(gap), note) for offset, note in part.notes)
            texts.append(gap + part.text)
            foldeds.append(gap + part.folded)
            length += len(texts[-1])
        return replace(parts[0], text="".join(texts), folded="".join(foldeds), places=places, notes=tuple(notes))

    @property
    def words(self) -> str:
        """The normalised text after the number."""
        return self.folded[self.marker.end if self.marker else 0 :].replace(" ", "")

    def part(self, start: int, end: int | None = None) -> "Paragraph":
        text = self.text[start:end]
        cited = [
            (at, note) for at, note in self.notes if start < at <= start + len(text) or start == at == len(self.text)
        ]
        start += len(text) - len(text.lstrip())
        end = start + len(text.strip())
        first = max(bisect_right(self.places, start, key=lambda place: place.offset) - 1, 0)
        last = max(bisect_right(self.places, end - 1, key=lambda place: place.offset), first + 1)
        places: list[Place] = []
        extend_places(places, self.places[first:last], -start)
        notes = tuple((min(at, end) - start, note) for at, note in cited)
        return Paragraph(self.text[start:end], self.folded[start:end], places, is_row=self.is_row, notes=notes)


def extend_places(places: list[Place], more: list[Place], shift: int) -> None:
    """Appends those of `more` that tell something new, moved by `shift` characters."""
    for place in more:
        if not places or (places[-1].page, places[-1].line) != (place.page, place.line):
            places.append(Place(max(place.offset + shift, 0), place.page, place.line, place.ocr))


def could_be_title(words: str) -> bool:
    return 0 < len(words) <= MAX_TITLE_LENGTH and not _SENTENCE_MARK.search(_CLOSING_REMARK.sub("", words))


def bracketed_title(words: str) -> str | None:
    """An article's title can stand in brackets, also before its first sentence: 第三条【基金费用】."""
    match = _BRACKETED_TITLE.match(words)
    return match and (match["heavy"] or match["round"])


def is_title(words: str) -> bool:
    """Whether a whole paragraph names a subject and says nothing about it."""
    if not could_be_title(words) or is_formula(words):
        return False
    if words.endswith(":"):
        return len(words) <= 12 and not _LEADS_TO_A_LIST.search(words) and not cue("predicate").search(words)
    return ends_with("title_ending", words) or not cue("predicate").search(words)


def annex_heading(folded: str) -> re.Match[str] | None:
    return _ANNEX.match(folded) if len(folded) < 80 and not CLAUSE_STOP.search(folded) else None


def is_field(words: str) -> bool:
    """名称：…"""
    return cue("field", "{}:").match(words) is not None


def is_formula(words: str) -> bool:
    """H＝E×0.2%÷当年天数, or the line that says what H is."""
    return _FORMULA_OR_LEGEND.match(words) is not None
