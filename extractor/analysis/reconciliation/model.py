"""The reconciliation as data. Its texts are in one language; ids, figures and sources are the same in both."""

from dataclasses import dataclass
from typing import Literal

from extractor.analysis.comparison import model as comparison
from extractor.model import DocumentKind, Notice
from extractor.vocabulary import Language, label

Kind = Literal["limit", "scope", "fee", "term"]
Status = Literal["differs", "only_other", "only_agreement", "narrower_scope", "same", "not_read"]
STATUSES: tuple[Status, ...] = ("differs", "only_other", "only_agreement", "narrower_scope", "same")
"""Of the rows that are settled, in the order in which they are shown."""


def phrase(phrase_id: str, language: Language, **blanks: object) -> str:
    return label("reconciliation_phrases", phrase_id, language).format(**blanks)


@dataclass(frozen=True, slots=True, kw_only=True)
class Paper:
    """One of the two documents."""

    kind: DocumentKind
    title: str
    """What it is, in the reader's words: 基金合同."""
    fund_name: str
    file_name: str
    date: str | None
    is_summary: bool
    ref: str | None = None
    """What names it in a library."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Side:
    """What one document says on a row, as a cell of the comparison would."""

    status: comparison.Status
    statements: tuple[comparison.Statement, ...]
    """Never empty."""
    basis: str = ""
    """What it measures, where the other document measures something else."""

    @property
    def sources(self) -> tuple[comparison.Source, ...]:
        return tuple(dict.fromkeys(source for each in self.statements for source in each.sources))


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    kind: Kind
    key: str
    """The comparison's key for a limit, fee or term; `stock:allowed` for an entry of the scope."""
    concept: str | None = None
    """Of a limit."""
    status: Status
    label: str
    basis: str = ""
    agreement: Side
    other: Side
    differs_in: tuple[str, ...] = ()
    """Of `figure`, `base`, `measure`, `scope`, `condition`, `exception`, `cure`, `permission`, `formula`, `payment`."""
    unsure_of: tuple[str, ...] = ()
    """Those that could not be compared."""
    verdict: comparison.Verdict | None = None
    """Of the agreement's figure against the other's, where nothing but the figure differs."""
    is_customary: bool = False
    """The agreement points to the contract, or watches only its own funds, or leaves out what summaries do."""
    status_text: str = ""
    remark: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Reconciliation:
    language: Language
    fund_name: str
    agreement: Paper
    other: Paper
    counts: dict[str, int]
    """Of `rows`, by status."""
    summary: str
    notes: tuple[Notice, ...]
    """What its reader must know, such as that the two dates are far apart."""
    rows: tuple[Row, ...]
    """Differences first."""
    unsettled: tuple[Row, ...]
    """With the status `not_read`: words that were not understood stand in the way of calling them same or absent."""

    def sections(self) -> list[tuple[str, list[Row]]]:
        """For a reader: the differences, what is unsettled, what is customary, and what agrees."""
        groups = {
            "differences": [row for row in self.rows if row.status != "same" and not row.is_customary],
            "not_read": list(self.unsettled),
            "customary": [row for row in self.rows if row.is_customary],
            "same": [row for row in self.rows if row.status == "same"],
        }
        return [(name, rows) for name, rows in groups.items() if rows]

    def name_of(self, row: Row) -> str:
        return phrase("qualified", self.language, label=row.label, basis=row.basis) if row.basis else row.label

    def note_texts(self) -> list[str]:
        return [each.message_zh if self.language == "zh" else each.message for each in self.notes]
