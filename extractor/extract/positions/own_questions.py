"""A user's own question, whose answers are known by plain words."""

from collections.abc import Mapping
from dataclasses import dataclass

AnyWord = tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class OwnAnswer:
    says: AnyWord
    """The words that the sentence must state, or with `is_denied` deny."""
    is_denied: bool = False
    actors: tuple[str, ...] = ()
    modalities: tuple[str, ...] = ()
    unless: AnyWord = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class OwnQuestion:
    key: str
    about: tuple[AnyWord, ...]
    """A sentence is about it if it has a word of each."""
    answers: Mapping[str, OwnAnswer]
