"""A formula as the JSON that its column holds. Its lines are kept with it, for the views to show."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from decimal import Decimal
from functools import lru_cache
from typing import Any

from extractor.model import Criterion, Holdings, Measure, Selection
from extractor.vocabulary.formulas import formula_line


@lru_cache(maxsize=4096)
def formula_members(measure: Measure) -> Mapping[str, Any]:
    return asdict(measure) | {"zh": formula_line(measure, "zh"), "en": formula_line(measure, "en")}


@lru_cache(maxsize=4096)
def formula_of_text(stored: str) -> Measure:
    return formula_of(json.loads(stored))


def formula_of(members: Mapping[str, Any]) -> Measure:
    return Measure(
        counted=_selection(members["counted"]),
        against=members["against"] and _selection(members["against"]),
        when=_criteria(members["when"]),
        unread=tuple(members["unread"]),
        **{name: members[name] for name in ("quantity", "per", "scope", "pool", "complete")},
    )


def _selection(members: Mapping[str, Any]) -> Selection:
    return Selection(
        **{name: tuple(Holdings(h["kind"], _criteria(h["criteria"])) for h in held) for name, held in members.items()}
    )


def _criteria(stored: Iterable[Mapping[str, Any]]) -> tuple[Criterion, ...]:
    return tuple(Criterion(c["subject"], c["relation"], _value(c["value"]), c["unit"]) for c in stored)


def _value(stored: str | float) -> Decimal | str:
    return stored if isinstance(stored, str) else Decimal(repr(stored))
