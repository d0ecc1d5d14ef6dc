"""Everyday questions, answered by SQL. They are in data/queries.toml."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from extractor.vocabulary import Language
from extractor.web.messages import DATA


@dataclass(frozen=True, slots=True)
class SavedQuery:
    name: str
    zh: str
    en: str
    sql: str

    def title(self, language: Language) -> str:
        return self.zh if language == "zh" else self.en

    def sql_in(self, language: Language) -> str:
        return self.sql.strip().replace("{language}", language)

    def for_datasette(self) -> dict[str, str]:
        return {"title": f"{self.zh} {self.en}", "sql": self.sql_in("zh")}


@cache
def saved_queries() -> Mapping[str, SavedQuery]:
    written = tomllib.loads((DATA / "queries.toml").read_text(encoding="utf-8"))
    return {name: SavedQuery(name, **fields) for name, fields in written.items()}
