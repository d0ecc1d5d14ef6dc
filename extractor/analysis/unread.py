"""The one count of what no rule understood, which every page and output shows."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from extractor.model import Unread
from extractor.vocabulary import Language, entries, label


@dataclass(frozen=True, slots=True)
class UnreadCount:
    total: int
    by_kind: dict[str, int]
    """Only the kinds that occur."""

    def kinds_text(self, language: Language) -> str:
        named = [(label("unread_kinds", kind, language), count) for kind, count in self.by_kind.items()]
        if language == "zh":
            return "、".join(f"{name}{count}处" for name, count in named)
        return ", ".join(f"{name.lower()} {count}" for name, count in named)

    def text(self, language: Language) -> str:
        kinds = self.kinds_text(language)
        if language == "zh":
            return f"有{self.total}处内容未能识别（{kinds}）"
        return f"{self.total} {'passage was' if self.total == 1 else 'passages were'} not understood ({kinds})"


def count_unread(unread: Iterable[Unread]) -> UnreadCount:
    """Give it the list with reviews applied. A rejected entry has left that; a confirmed one is still in no fact."""
    counts = Counter[str](each.kind for each in unread)
    return UnreadCount(counts.total(), {kind: counts[kind] for kind in entries("unread_kinds") if counts[kind]})
