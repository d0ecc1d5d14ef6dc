"""What people write on a text: the markup that a file came with, and the annotations that we put into it."""

from dataclasses import dataclass
from typing import Literal

MarkupKind = Literal["comment", "insertion", "deletion"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Markup:
    """A comment or a tracked change. The document's text is that with every change accepted."""

    id: int
    """Its rank in the file, from 1. A reply follows the comment that it answers."""
    kind: MarkupKind
    author: str
    """Empty if the file names none."""
    date: str | None
    """Like 2026-03-09T14:30, by the author's clock."""
    text: str
    """What a comment says, or the words inserted or deleted. A line break is a paragraph's end."""
    clause: str | None
    """None outside the clauses: on the cover, the contents or signature page, or elsewhere in a prospectus."""
    start: int
    end: int
    """In the clause's text. The span is empty for a deletion, and for what touches only the clause's number."""
    quote: str = ""
    """The words that a comment is on."""
    reply_to: int | None = None
    resolved: bool = False
    moved: bool = False
    """A move is a deletion and an insertion, both with this set."""
    inserted_by: str | None = None
    """For deleted words that were themselves a tracked insertion: its author."""


@dataclass(frozen=True, slots=True)
class Annotation:
    """A comment on `start:end` of a clause's text or, without a clause, on the whole document."""

    clause: str | None
    start: int
    end: int
    comment: str
    author: str
    wording: str | None = None
    """Takes the place of those words, or is inserted at an empty span. A line break begins a paragraph."""
