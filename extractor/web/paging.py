"""One page of a long list."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from extractor.web.visit import Caller

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Paging:
    number: int
    last: int
    total: int
    size: int

    @classmethod
    def of(cls, caller: Caller, total: int, size: int) -> "Paging":
        last = max(1, -(-total // size))
        return cls(min(max(caller.number("page"), 1), last), last, total, size)

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    def cut(self, items: Sequence[T]) -> Sequence[T]:
        return items[self.offset : self.offset + self.size]
