"""The redline as data. Its labels are in one language."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from extractor.vocabulary import Language, entries, label

ChangeStatus = Literal["changed", "added", "removed", "moved"]
_MOST_NAMED = 10


def phrase(phrase_id: str, language: Language, **blanks: object) -> str:
    return label("redline_phrases", phrase_id, language).format(**blanks)


@dataclass(frozen=True, slots=True)
class Segment:
    kind: Literal["same", "removed", "added"]
    text: str
    """The agreement's own characters; where both have them, the newer one's."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Substance:
    """One edit that is not known to be only wording."""

    kind: str
    """An id of `substance_kinds`."""
    kind_text: str
    subject: str
    """The term or the limit, or else the words around the change."""
    before: str | None
    after: str | None
    old_clause: str | None
    new_clause: str | None
    tier: str = "other"
    """An id of `substance_tiers`."""
    tier_text: str = ""
    favours: str | None = None
    """`manager` or `custodian`, where that is known."""
    favours_text: str = ""
    heading: str = ""
    """A short name for it: the subject if that `is_read`, or else the heading that it stands under."""
    is_read: bool = False
    """Whether `before` and `after` say more than the words do: a figure with its basis, an answer, or a lead-in."""
    old_words: tuple[Segment, ...] = ()
    """With `new_words`, its sentence on that side, marked. Unchanged words of a long one are left out."""
    new_words: tuple[Segment, ...] = ()
    untracked: bool | None = None
    """With `authors` and `tracking_text`, as of a `Change`."""
    authors: tuple[str, ...] = ()
    tracking_text: str = ""

    @property
    def place(self) -> str:
        return _place(self.old_clause, self.new_clause)

    @property
    def sides(self) -> tuple[tuple[str | None, tuple[Segment, ...]], ...]:
        """What is shown as before and as after: what was read, if anything, and the words."""
        return (self.before if self.is_read else None, self.old_words), (
            self.after if self.is_read else None,
            self.new_words,
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    status: ChangeStatus
    """A clause that was `moved` may have been changed as well."""
    status_text: str
    topic: str
    old_clause: str | None
    new_clause: str | None
    old_citation: str | None
    new_citation: str | None
    old_text: str | None
    new_text: str | None
    segments: tuple[Segment, ...]
    substance: tuple[Substance, ...]
    chapter: str | None = None
    """The title of its chapter."""
    untracked: bool | None = None
    """Whether any of it was made without tracking. None unless the new text is a Word file with markup."""
    authors: tuple[str, ...] = ()
    """Of its tracked changes, and of wording that we offered and it took over."""
    tracking_text: str = ""

    @property
    def place(self) -> str:
        return _place(self.old_clause, self.new_clause)


@dataclass(frozen=True, slots=True, kw_only=True)
class MarkedParagraph:
    """A paragraph of the whole text with its changes in it. One that moved stands twice: `left` and `arrived`."""

    status: Literal["kept", "added", "removed", "left", "arrived"]
    number: str
    depth: int
    is_heading: bool
    segments: tuple[Segment, ...]
    move: int | None = None
    """The same where it left and where it arrived."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Side:
    title: str
    fund_name: str
    file_name: str
    fund_id: int | None
    """With `version`, None for a file that is not in a library."""
    version: int | None
    kind: str = "agreement"
    """An id of `document_kinds`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Redline:
    language: Language
    old: Side
    new: Side
    substance: tuple[Substance, ...]
    changes: tuple[Change, ...]
    paragraphs: tuple[MarkedParagraph, ...]
    notes: tuple[str, ...]
    renamed: tuple[tuple[str, str, str], ...] = ()
    """`fund_name`, `manager` or `custodian`, each with the name before and after."""

    @property
    def title(self) -> str:
        kinds = dict.fromkeys((self.old.kind, self.new.kind))
        named = ("与" if self.language == "zh" else " and ").join(
            label("documents", each, self.language) for each in kinds
        )
        return phrase("title" if [*kinds] == ["agreement"] else "title_of_others", self.language, kinds=named)

    @property
    def summary(self) -> str:
        counts = dict.fromkeys(entries("change_statuses"), 0) | Counter(str(change.status) for change in self.changes)
        summary = phrase("counts" if self.changes else "no_changes", self.language, **counts)
        if not (places := [change.new_clause or change.place for change in self.changes if change.untracked]):
            return summary
        named = ", ".join(places[:_MOST_NAMED]) + ", ..." * (len(places) > _MOST_NAMED)
        return phrase("with_untracked", self.language, summary=summary, count=len(places), clauses=named)

    @property
    def tiers(self) -> list[tuple[str, list[Substance]]]:
        """The substance under the names of its tiers."""
        return [(name, list(own)) for name, own in groupby(self.substance, lambda each: each.tier_text)]


def _place(old_clause: str | None, new_clause: str | None) -> str:
    return " -> ".join(dict.fromkeys(filter(None, (old_clause, new_clause))))
