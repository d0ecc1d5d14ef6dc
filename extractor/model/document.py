"""An agreement's text as a tree of clauses, before any fact is read from it."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal

from extractor.model.aliases import Alias
from extractor.model.amendment import Amendment
from extractor.model.markup import Markup

PREAMBLE = "0"
"""The path of the recitals that stand before the first chapter."""
DocumentKind = Literal["agreement", "fund_contract", "prospectus", "supplement"]
"""The ids of `document_kinds` that are read. A table of amendments is a supplement."""
INVESTMENT_TOPICS = ("custodian_supervision", "investment", "strategy")
"""Where the fund's holdings are ruled: in a custody agreement, and in a contract or a prospectus."""


@dataclass(frozen=True, slots=True)
class Place:
    """Where the text from `offset` on stands in the source: a PDF has pages, other formats have lines."""

    offset: int
    page: int | None = None
    line: int | None = None
    ocr: bool = False


@dataclass(frozen=True, slots=True)
class Notice:
    """Something about the reading of a file that its reviewer must know, such as pages that were not read."""

    code: str
    message: str
    message_zh: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Clause:
    path: str
    parent: str | None
    number: str
    """As printed: （二）."""
    citation: str
    """As a lawyer writes it: 第三条第（二）款第3项."""
    heading: str | None
    """The first paragraph, where that is a title and not a sentence."""
    topic: str
    """The standard topic of the clause's chapter. In a contract or a prospectus a few sections have their own."""
    text: str
    """The clause's own characters, heading included, without its number or its children. A line is a paragraph."""
    positions: tuple[int, ...]
    """Each paragraph's rank in the whole document, since a clause's own text can go on after its children."""
    places: tuple[Place, ...]

    @property
    def is_on_investment(self) -> bool:
        return self.topic in INVESTMENT_TOPICS

    @property
    def binds(self) -> bool:
        """A contract's summary of itself only repeats it, and a portfolio report only tells what the fund held."""
        return self.topic not in ("contract_summary", "performance")

    def place_at(self, offset: int) -> Place:
        index = bisect_right(self.places, offset, key=lambda place: place.offset)
        return self.places[max(index - 1, 0)] if self.places else Place(0)


@dataclass(frozen=True, slots=True, kw_only=True)
class Document:
    file_name: str
    format: str
    is_summary: bool
    """True for a prospectus, which holds only a summary of the agreement."""
    cover: str
    contents: tuple[str, ...]
    """The entries of the contents page, with their numbers and without page numbers."""
    clauses: tuple[Clause, ...]
    """In reading order, a parent before its children."""
    signature: str
    notices: tuple[Notice, ...] = ()
    kind: DocumentKind = "agreement"
    """The summary in a prospectus is an `agreement`; the prospectus's own chapters are a `prospectus`."""
    markup: tuple[Markup, ...] = ()
    """The file's comments and tracked changes."""
    aliases: tuple[Alias, ...] = ()
    """The fund's own codes and short names, from the text and from the file's name."""
    amendments: tuple[Amendment, ...] = ()
    """Set by the library: all that the fund's supplements say of this document, in their order."""
