"""A fund's codes and short names, which name it in any call."""

from extractor.api.core import LibraryCore
from extractor.model import Alias
from extractor.store import aliases
from extractor.store.funds import FundRef
from extractor.store.names import readable


class AliasCalls(LibraryCore):
    def aliases(self, fund: FundRef) -> list[Alias]:
        """Those that its documents and their files' names give, and those that were added, each with its source."""
        with self._db.reading():
            return aliases.fund_aliases(self._db, self.leading_document(fund).id)

    def add_alias(self, fund: FundRef, alias: str, *, share_class: str | None = None) -> list[Alias]:
        """Six digits are a code, and anything else a short name. Returns all that the fund then has."""
        with self._db.writing():
            found = self.leading_document(fund)
            aliases.add_alias(self._db, found.id, _tidied(alias), share_class and readable(share_class))
            return self.aliases(found)

    def remove_alias(self, fund: FundRef, alias: str) -> list[Alias]:
        """No document brings it back, until it is added again. Returns those that are left."""
        with self._db.writing():
            found = self.leading_document(fund)
            aliases.remove_alias(self._db, found.id, _tidied(alias))
            return self.aliases(found)


def _tidied(alias: str) -> str:
    return " ".join(readable(alias).split())
