"""Reads a formula from its Chinese line, as a reviewer types it and as the vocabulary gives it."""

from extractor.extract.limits.formula.circumstances import find_circumstances
from extractor.extract.limits.formula.lists import read_list
from extractor.extract.limits.formula.settling import QUANTITIES, apply_glosses, find_scope, read_base, settled
from extractor.extract.limits.formula.tokens import tokens_of
from extractor.language.tagging.recipes import by_pattern
from extractor.model import Measure
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_DIVIDES = shape(r"÷|/|占(?!比|用)", "股票÷基金资产")


def read_line(line: str, figure_kind: str | None = None) -> Measure:
    """`figure_kind` is the group of the limit's unit. Without it, the line's own words decide."""
    words = normalise("".join(line.split()))
    circumstances = find_circumstances(words)
    for each in reversed(circumstances):
        words = words[: each.start] + words[each.end :]
    scope = by_pattern("scopes", words)
    (start, end), pool = find_scope(words, len(words)) if scope else ((0, 0), None)
    words = words[:start] + words[end:]
    counted, *base = _DIVIDES.split(words, maxsplit=1)
    parts = read_list(tokens_of(counted))
    apply_glosses(parts, parts.glosses)
    parts.when += [criterion for each in circumstances for criterion in each.criteria]
    figure_kind = figure_kind if figure_kind in QUANTITIES else "percent" if base else _figure_kind(parts.quantities)
    against = read_base(tokens_of(base[0])) if base else None
    if against:
        apply_glosses(against, against.glosses)
    return settled(parts, figure_kind, against, scope or "fund", pool)


def _figure_kind(quantities: list[str]) -> str:
    return next((kind for kind in ("duration", "rating") if set(quantities) & set(QUANTITIES[kind])), "money")
