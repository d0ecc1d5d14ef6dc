"""A reviewer's formula, and keeping it in step with the fields of a limit that say part of the same."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from extractor.model import Criterion, Holdings, Measure, Selection
from extractor.store.review_errors import ReviewError
from extractor.vocabulary import entries
from extractor.vocabulary.holdings import in_order

_BASE_KINDS = {"stock_value": "stock", "bond_value": "bond"}
_EXAMPLE = "股票 + 可转换债券 ÷ 基金总资产"


def typed_formula(given: object, unit: str | None) -> Measure:
    """A person's formula must be understood whole."""
    from extractor.extract.limits.formula.typed import read_line  # Late, so that a query does not wait for the rules.

    if isinstance(given, Measure):
        return given
    entry = entries("units").get(unit or "")
    measure = read_line(str(given), entry.group if entry else None)
    if measure.unread:
        words = "、".join(measure.unread)
        raise ReviewError(
            f"measure has words that are not understood: {words}. Write it in Chinese, like {_EXAMPLE}",
            f"计算口径中的“{words}”无法识别。写法如：{_EXAMPLE}",
        )
    if not measure.complete:
        raise ReviewError(
            f"measure must name what is counted, and for a ratio alone its base, like {_EXAMPLE}",
            f"计算口径须写明计量对象；比例限制还须写明基数，其他限制则不写。写法如：{_EXAMPLE}",
        )
    return measure


def in_step(changes: Mapping[str, Any], limit: Mapping[str, Any]) -> dict[str, Any]:
    """What else must change with `changes`. `limit` is the whole limit with them made."""
    from extractor.extract.limits.concepts import base_of, concept_of, known_formula

    measure: Measure | None = limit.get("measure")
    if measure is None or not limit.keys() >= {"unit", "comparator"}:
        return {}
    if "measure" in changes:
        following = {
            "concept": concept_of(measure, limit["unit"], limit["comparator"]) or "other",
            "base": base_of(measure),
            "scope": measure.scope,
            "period": measure.period,
        }
        return {name: value for name, value in following.items() if name not in changes}
    if "concept" in changes and (known := known_formula(changes["concept"])):
        against = measure.against or known.against
        measure = replace(known, against=known.against and against, scope=measure.scope, when=measure.when)
    if "base" in changes:
        measure = _against(measure, changes["base"])
    if "scope" in changes:
        measure = replace(measure, scope=changes["scope"], pool=None if changes["scope"] == "fund" else measure.pool)
    if "period" in changes:
        period = [Criterion("period", "=", changes["period"])] if changes["period"] else []
        measure = replace(measure, when=in_order([*period, *(c for c in measure.when if c.subject != "period")]))
    return {"measure": measure} if measure != limit["measure"] else {}


def _against(measure: Measure, base: str | None) -> Measure:
    kind = _BASE_KINDS.get(base or "", base)
    if kind not in entries("holdings"):
        return replace(measure, against=None, complete=measure.complete and not measure.against and base is None)
    was_all_it_lacked = not measure.against and not measure.unread and bool(measure.counted.added)
    return replace(measure, against=Selection((Holdings(str(kind)),)), complete=measure.complete or was_all_it_lacked)
