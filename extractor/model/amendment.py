"""What a supplement does to the document that it amends."""

from dataclasses import dataclass
from typing import Literal

AmendmentAction = Literal["replace", "add", "delete", "state", "unread"]
"""`state` is a term that is simply stated, with no word on what becomes of the old one."""
AmendmentStatus = Literal["applied", "already", "unplaced", "unread", "older"]
"""`already`: the text has the new words. `older`: the whole supplement is older than the text."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Amendment:
    supplement: str
    """What names it after an @: `supplement.1`."""
    date: str | None = None
    """The day on which the supplement takes effect, or else its own date, as far as it is given."""
    action: AmendmentAction
    status: AmendmentStatus
    clause: str
    """With `citation`, `quote` and `page`, where the supplement says it."""
    citation: str
    quote: str
    page: int | None = None
    targets: tuple[str, ...] = ()
    """The clauses that it changes, or that it names if it was not worked in."""
    before: str = ""
    """The words that it took away. On a fact, the sentence that stated it as signed."""
    before_focus: str = ""
    """On a fact, the figure or words that it had as signed."""

    @property
    def is_open(self) -> bool:
        """A person must work it in."""
        return self.status in ("unplaced", "unread")
