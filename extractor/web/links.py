"""The addresses of one library's pages."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode

from extractor.analysis.comparison import Source
from extractor.store.editions import Edition
from extractor.store.funds import Fund
from extractor.web import libraries

_LONGEST_WORDS = 200


def with_query(path: str, query: dict[str, Any]) -> str:
    """Empty values are left out, and a list is repeated."""
    given = {name: value for name, value in query.items() if value not in (None, "", [], ())}
    return f"{path}?{urlencode(given, doseq=True, safe='@,')}" if given else path


def fund_ref(fund: Fund) -> str:
    """How a query names the fund at this version, as the command line does."""
    return f"{fund.id}{fund.suffix}"


@dataclass(frozen=True, slots=True)
class Links:
    datasette: Any
    database: str

    def page(self, path: str, /, **query: Any) -> str:
        return with_query(libraries.workbench_url(self.datasette, self.database, path), query)

    def fund(self, fund: Fund | int, path: str = "", /, **query: Any) -> str:
        """A `Fund` is linked at its version, so that the link holds when a newer one comes. An id means the latest."""
        number, version = (fund.id, fund.edition) if isinstance(fund, Fund) else (fund, None)
        return self.page(f"funds/{number}/{path}".rstrip("/"), **{"version": version, **query})

    def latest(self, fund: Fund) -> str:
        """The version of its kind that is in force, whichever that is."""
        return self.fund(fund.id, version=str(Edition(fund.kind)))

    def clause(self, fund: Fund | int, clause: str, /, **query: Any) -> str:
        """The clause in the full text. `fact`, like `limits-3`, opens that fact beside it."""
        return f"{self.fund(fund, **query)}#clause-{quote(clause)}"

    def words(self, fund: Fund | int, clause: str, words: str | None, /, **query: Any) -> str:
        """The clause in the full text, with these words of it marked."""
        unspaced = "".join((words or "").split())[:_LONGEST_WORDS]
        return self.clause(fund, clause, q=unspaced, within=unspaced and clause, **query)

    def source(self, fund: Fund, source: Source) -> str:
        """A compared value's words, in whichever of the fund's documents holds them."""
        version = source.edition or fund.edition
        if source.kind:
            return self.clause(fund, source.clause, version=version, fact=f"{source.kind}-{source.fact}")
        return self.words(fund, source.clause, source.quote, version=version)

    def about_clause(self, fund: Fund, clause: str, path: str = "", /, **query: Any) -> str:
        return self.fund(fund, f"clauses/{quote(clause)}/{path}", **query)

    def static(self, name: str) -> str:
        return str(self.datasette.urls.static_plugins(libraries.PLUGIN, name))

    def tables(self, name: str | None = None) -> str:
        """Datasette's own page for the library, or for one of its tables or saved queries."""
        urls = self.datasette.urls
        return str(urls.table(self.database, name) if name else urls.database(self.database))
