"""What follows the @ in a fund's name: `2` is a version of the custody agreement, `contract.2` one of the contract."""

import re
from typing import NamedTuple, get_args

from extractor.errors import InputError
from extractor.model import DocumentKind
from extractor.vocabulary import label

KINDS: tuple[DocumentKind, ...] = get_args(DocumentKind)
IN_FORCE_FIRST = "is_draft, is_summary, version DESC"
"""Orders the versions of one kind. A summary does not displace a full text."""
DRAFT = "draft"
_DRAFT_ZH = "草稿"
_EVERY_KIND = ("all", "全部")
_WORDS: dict[DocumentKind, str] = {"fund_contract": "contract"}
_EDITION = re.compile(r"(?P<word>[^0-9.]*)\.?(?P<version>[0-9]{1,15})?")


class Edition(NamedTuple):
    kind: DocumentKind = "agreement"
    version: int | None = None
    """None for the one in force."""
    is_draft: bool = False
    """The latest draft is meant."""

    def __str__(self) -> str:
        word = DRAFT if self.is_draft else "" if self.kind == "agreement" else _WORDS.get(self.kind, self.kind)
        return ".".join(str(part) for part in (word, self.version) if part)


def read_edition(typed: str) -> Edition | None:
    match = _EDITION.fullmatch(typed.lower())
    if not typed or not match:
        return None
    word, version = match["word"], int(match["version"]) if match["version"] else None
    if word in (DRAFT, _DRAFT_ZH) and version is None:
        return Edition(is_draft=True)
    kind = _kind_named(word) if word else "agreement"
    return Edition(kind, version) if kind else None


def document_kind(name: str) -> DocumentKind:
    """By its id, its word after an @, or its Chinese name."""
    if kind := _kind_named(name):
        return kind
    choices = ", ".join(_WORDS.get(each, each) for each in KINDS)
    raise InputError(f"unknown kind of document '{name}'; choose from {choices}")


def document_kinds(name: str) -> tuple[DocumentKind, ...]:
    """One kind, or `all`."""
    return KINDS if name in _EVERY_KIND else (document_kind(name),)


def _kind_named(word: str) -> DocumentKind | None:
    return next((kind for kind in KINDS if word in (kind, _WORDS.get(kind), label("document_kinds", kind, "zh"))), None)
