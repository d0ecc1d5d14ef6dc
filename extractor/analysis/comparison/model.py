"""The comparison as data. Its texts are in one language; ids, figures and sources are the same in both."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Literal

from extractor.model import Amendment, Comparator, DocumentKind, ReviewState
from extractor.store.funds import Fund
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language

RowKind = Literal["profile", "fee", "limit", "term", "deadline", "position"]
Status = Literal[
    "stated", "not_stated", "fund_contract", "outside_summary", "other_basis", "not_read", "not_applicable", "none_read"
]
Verdict = Literal["same", "stricter", "looser", "similar", "different", "missing", "extra", "unknown"]

MOST_COLUMNS = 20
ASPECTS = ("cure", "condition", "exception", "base", "document")
"""The side notes of a value. Funds that differ only in them have the same answer."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Source:
    clause: str
    citation: str
    quote: str
    page: int | None = None
    kind: str | None = None
    """With `fact`, the fact's list and its id there. None for a sentence that gave no value."""
    fact: int | None = None
    review: ReviewState | None = None
    amendment: Amendment | None = None
    """Where `quote` is as a supplement has amended it, or should have."""
    document: DocumentKind = "agreement"
    edition: str | None = None
    """What names its document after an @, where that is not the one compared: `contract.1`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Statement:
    """One answer of one fund, with every place that gives it. Where there is no value, `text` says why."""

    text: str
    comparator: Comparator | None = None
    """Which way the value binds: `<=` for a fee or a deadline. None where no value is stricter than another."""
    value: Decimal | str | None = None
    unit: str | None = None
    time: str | None = None
    """The clock time of a deadline that has a day as well."""
    cure: str | None = None
    cure_text: str | None = None
    """The cure clause's own words, where they give this limit no definite period."""
    cure_is_unclear: bool = False
    condition: str | None = None
    exception: str | None = None
    base: str | None = None
    """What a fee is charged on, where that is not plain net assets."""
    favours: str | None = None
    """The party whom a position favours."""
    details: tuple[str, ...] = ()
    """Cure, condition, exception and the like, as lines to show under `text`."""
    review_text: str = ""
    sources: tuple[Source, ...] = ()
    amendment_text: str = ""
    document: DocumentKind = "agreement"
    agreement_status: Status | None = None
    """For a value from the contract or the prospectus: why the custody agreement gives none."""
    document_text: str = ""
    """Names the document, where that is not the one compared."""

    @property
    def tags(self) -> tuple[str, ...]:
        """What must stand beside `text` wherever that is shown."""
        return tuple(filter(None, (self.document_text, self.amendment_text, self.review_text)))

    @property
    def figure(self) -> tuple[object, ...]:
        return self.comparator, self.value, self.unit, self.time

    @property
    def aspects(self) -> dict[str, object]:
        """Its side notes, to compare. No two agreements word a condition alike, so only its being counts."""
        return {
            "cure": (self.cure, skeleton(self.cure_text or "")),
            "condition": bool(self.condition),
            "exception": bool(self.exception),
            "base": self.base,
            "document": bool(self.document_text),
        }

    @property
    def clauses(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(source.clause for source in self.sources))


@dataclass(frozen=True, slots=True, kw_only=True)
class Cell:
    fund_id: int
    fund_name: str
    status: Status
    text: str
    statements: tuple[Statement, ...]
    """Never empty."""
    stands_out: bool = False
    """It is not the row's commonest answer."""
    verdict: Verdict | None = None
    """Of its figure, against the benchmark's."""
    differs_in: tuple[str, ...] = ()
    """Where the figure is the benchmark's: which of the `ASPECTS` is not."""
    verdict_text: str = ""
    agreement_status: Status | None = None
    """Where its value is from the contract or the prospectus: the `status` that the custody agreement alone gives."""

    @property
    def figures(self) -> frozenset[tuple[object, ...]]:
        return frozenset(statement.figure for statement in self.statements)

    @property
    def answer(self) -> object:
        """Equal for cells that agree. Sentences that were not read agree only if they are worded alike."""
        if self.status == "not_read":
            return self.status, frozenset(skeleton(source.quote) for source in self.statements[0].sources)
        return self.status, self.figures


@dataclass(frozen=True, slots=True, kw_only=True)
class Item:
    """What a row is about."""

    key: str
    """The same in every comparison: `custody_fee`, `sales_service_fee:C`, `single_issuer:max:percent:nav:fund`."""
    kind: RowKind
    name: str
    """The id of its term, concept, key deadline or question."""
    topic: str
    section: str
    label: str
    basis: str = ""
    """A limit's base, scope, period and threshold."""

    @property
    def share_class(self) -> str:
        return self.key.partition(":")[2] if self.kind == "fee" else ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Row(Item):
    differs: bool
    cells: tuple[Cell, ...]
    differs_in: tuple[str, ...] = ()
    """The `ASPECTS` in which cells with equal values differ."""
    note_text: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison:
    language: Language
    funds: tuple[Fund, ...]
    against: Fund | None
    rows: tuple[Row, ...]
    notes: tuple[str, ...]
    """What its reader must know of the words in it."""

    @property
    def fund_per_row(self) -> bool:
        return len(self.funds) > MOST_COLUMNS

    def sections(self) -> list[tuple[str, list[Row]]]:
        return [(title, list(rows)) for title, rows in groupby(self.rows, lambda row: row.section)]
