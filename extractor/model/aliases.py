"""What else names a fund: its six-digit codes and its short names."""

from dataclasses import dataclass
from typing import Literal

AliasKind = Literal["code", "short_name"]
AliasSource = Literal["text", "file_name", "user"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Alias:
    kind: AliasKind
    name: str
    """A code is its six digits."""
    share_class: str | None = None
    found_in: AliasSource
    quote: str = ""
    """The words that give it, or the file's name."""
    page: int | None = None
