"""One request to the workbench: what was asked, by whom, of which library, and the ways to answer."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any
from urllib.parse import parse_qs, quote, unquote

from datasette import Response

from extractor.api.library import Library
from extractor.errors import NotFoundError, TuoguanError
from extractor.model import Clause
from extractor.store.aliases import code_in
from extractor.store.editions import read_edition
from extractor.store.funds import Fund
from extractor.text.dates import parse_date
from extractor.vocabulary import Language, label
from extractor.web import libraries
from extractor.web.content_types import content_type
from extractor.web.fund_ranges import is_ranges, within
from extractor.web.links import Links, with_query
from extractor.web.messages import message
from extractor.web.rendering import render

_MOST_DIGITS = 9


class RefusalError(TuoguanError):
    """Why a request gets no answer, by the key of its message."""

    def __init__(self, key: str, status: int = 400, **values: object) -> None:
        super().__init__(message(key, "en", **values))
        self.message_zh = message(key, "zh", **values)
        self.status = status


@dataclass(frozen=True)
class Caller:
    """What is known before the library is opened."""

    request: Any
    links: Links
    language: Language
    may_write: bool
    may_read_originals: bool

    @cached_property
    def query(self) -> dict[str, list[str]]:
        return {name: values for name, values in parse_qs(self.request.query_string).items() if name != "lang"}

    def text(self, name: str) -> str:
        return self.query.get(name, [""])[0].strip()

    def number(self, name: str, default: int = 0) -> int:
        text = self.text(name)
        if text and not (text.isascii() and text.isdecimal() and len(text) <= _MOST_DIGITS):
            raise RefusalError("not_a_number", text=text)
        return int(text) if text else default

    def day(self, name: str) -> date | None:
        text = self.text(name)
        day = parse_date(text)
        if text and day is None:
            raise RefusalError("not_a_date", text=text)
        return day

    def part(self, name: str) -> str:
        """A named part of the address."""
        return unquote(self.request.url_vars.get(name) or "")

    @property
    def _path(self) -> str:
        """As the browser knows it."""
        datasette = self.links.datasette
        return str(datasette.urls.path(libraries.route_of(datasette, self.request)))

    def here(self, **changes: Any) -> str:
        """This page with some of its query changed, from its first page of results."""
        return with_query(self._path, {**self.query, "page": None, **changes})

    def download_url(self, ending: str) -> str:
        return with_query(f"{self._path}.{ending}", {**self.query, "page": None})

    def listed_setting(self, name: str) -> list[str]:
        return libraries.listed_setting(self.links.datasette, self.links.database, name)

    @property
    def signed_in_as(self) -> str | None:
        """The name that signs this user's reviews. Datasette's `root` is nobody's name."""
        actor = self.request.actor or {}
        name = next((str(actor[key]) for key in ("name", "username", "login", "id") if actor.get(key)), None)
        return None if name == "root" else name

    def say(self, key: str, /, **values: object) -> str:
        return message(key, self.language, **values)

    def html(self, template: str, /, **context: Any) -> Any:
        return Response.html(render(template, self.language, visit=self, links=self.links, **context))

    def download(self, file_name: str, content: bytes | str) -> Any:
        name = quote(file_name.replace("/", "_").replace("\\", "_"), safe="")
        headers = {"content-disposition": f"attachment; filename*=UTF-8''{name}"}
        return Response(content, headers=headers, content_type=content_type(file_name))


@dataclass(frozen=True)
class Visit(Caller):
    library: Library
    body: bytes = b""

    @cached_property
    def form(self) -> dict[str, list[str]]:
        return parse_qs(self.body.decode(errors="replace"), keep_blank_values=True)

    def entered(self, name: str) -> str:
        return self.form.get(name, [""])[0].strip()

    @cached_property
    def fund(self) -> Fund:
        """The one in the address."""
        edition = self.text("version")
        version = edition if read_edition(edition) and not edition.isdecimal() else self.number("version") or None
        name = code_in(self.part("fund")) or int(self.part("fund"))
        return self.fund_named(name, version) if version else self.leading_document(name)

    @cached_property
    def documents(self) -> list[Fund]:
        """Those of that fund which are in force, with the open one in place of its kind's."""
        return [
            each
            for each in self.library.documents(self.fund)
            if each == self.fund or (each.is_current and (each.kind != self.fund.kind or each.kind == "supplement"))
        ]

    def file_name(self, title: str, ending: str) -> str:
        """Of a download about the document in the address."""
        kind = "" if self.fund.kind == "agreement" else f"{label('documents', self.fund.kind, self.language)}-"
        return f"{self.fund.name}-{kind}{title}.{ending}"

    def leading_document(self, name: int | str) -> Fund:
        """As `fund_named`, but a fund may have no custody agreement."""
        try:
            return self.fund_named(name)
        except RefusalError:
            with suppress(NotFoundError):
                if "@" not in str(name):
                    return self.library.leading_document(name)
            raise

    @cached_property
    def open_draft(self) -> Fund | None:
        """A draft under review that is later than the version in the address."""
        drafts = (each for each in self.library.drafts() if (each.id, each.kind) == (self.fund.id, self.fund.kind))
        return next((each for each in drafts if each.version > self.fund.version), None)

    def fund_named(self, name: int | str, version: int | str | None = None) -> Fund:
        try:
            return self.library.fund(name, version)
        except NotFoundError as error:
            raise RefusalError("no_such_fund", 404, name=name) from error

    @cached_property
    def chosen_funds(self) -> list[Fund]:
        """Those that the query names, each by `fund=`, or many by ranges of their ids."""
        names = [name for name in self.query.get("fund", []) if name.strip()]
        return list(dict.fromkeys(fund for name in names for fund in self._funds_named(name)))

    def _funds_named(self, name: str) -> list[Fund]:
        in_ranges = within(name, self.library.funds()) if is_ranges(name) else []
        return in_ranges or [self.fund_named(name)]

    def original(self) -> bytes:
        """The file of the fund in the address."""
        if not self.may_read_originals:
            raise RefusalError("may_not_read_originals", 403)
        return self.library.original(self.fund)

    def clause_of(self, clauses: Iterable[Clause]) -> Clause:
        """The one in the address."""
        path = self.part("clause")
        if found := next((clause for clause in clauses if clause.path == path), None):
            return found
        raise RefusalError("no_such_clause", 404, path=path)

    def citations(self, fund: Fund) -> dict[str, str]:
        """By path."""
        return {clause.path: clause.citation for clause in self.library.clauses(fund)}

    def go_on(self, location: str) -> Any:
        """Answers a form that has been saved."""
        return Response.json({"location": location})
