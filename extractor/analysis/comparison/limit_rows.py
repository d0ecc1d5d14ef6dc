"""Two limits share a row if and only if they bound the same formula from the same side."""

import re
from dataclasses import replace
from hashlib import sha256

from extractor.extract.limits.concepts import is_well_known, known_formula
from extractor.extract.limits.formula.typed import read_line
from extractor.language.tagging.quantities import find_quantities
from extractor.model import Criterion, Limit, Measure
from extractor.model.measure import LIFTS
from extractor.text.normalise import normalise
from extractor.text.numerals import format_number
from extractor.vocabulary import Language, entries, label
from extractor.vocabulary.formulas import doubt_line, measured_line, selection_line, setting_lines
from extractor.vocabulary.holdings import OWN_SIZES, in_order, takes_in

_DIGEST = re.compile(r":[0-9a-f]{10}$")


def formula_for(limit: Limit) -> Measure:
    """A limit that was stored or added without a formula has that of its concept, or else of its stored words.

    A percentage in its condition is taken for a tier of holders, the only one that the rules know.
    """
    if limit.measure:
        return limit.measure
    known = known_formula(limit.concept) if limit.base != "other" else None
    base = f"÷{label('bases', limit.base, 'zh')}" if limit.base else ""
    measure = known or read_line((limit.measured_text or limit.quote) + base, unit_group(limit))
    tiers = (each for each in find_quantities(normalise(limit.condition or "")) if each.kind == "percent")
    when = [Criterion("top_holders", ">", each.value, "percent") for each in tiers]
    when += [Criterion("period", "=", limit.period)] if limit.period else []
    return replace(measure, scope=limit.scope, when=in_order(when))


def row_key(limit: Limit) -> str:
    """Concept, base, scope, period and tier, and a digest of the formula where they do not say all of it."""
    measure = formula_for(limit)
    tiers = [each for each in measure.when if each.subject == "top_holders"]
    tier = ",".join(f"{format_number(each.value)}%" for each in tiers if not isinstance(each.value, str))
    parts = (limit.concept, side_of(limit), unit_group(limit), limit.base, limit.scope, limit.period, tier)
    is_said = _is_named(limit) and all(
        each.subject in ("period", *LIFTS) or (each in tiers and each.relation == ">") for each in measure.when
    )
    digest = "" if is_said else sha256(measure.key.encode()).hexdigest()[:10]
    return ":".join(filter(None, (*parts, digest)))


def key_without_digest(key: str) -> str:
    return _DIGEST.sub("", key)


def side_of(limit: Limit) -> str:
    return "max" if limit.comparator.startswith("<") else "min"


def unit_group(limit: Limit) -> str:
    entry = entries("units").get(limit.unit)
    return (entry and entry.group) or limit.unit


def _is_named(limit: Limit) -> bool:
    return is_well_known(formula_for(limit), limit.concept)


def subject_of(limit: Limit, language: Language) -> str:
    """The concept's name where it has a formula of its own, and else what is measured."""
    measure = formula_for(limit)
    if known_formula(limit.concept) or (limit.concept != "other" and not measure.complete):
        return label("concepts", limit.concept, language)
    return measured_line(measure, language)


def basis_of(limit: Limit, language: Language) -> tuple[str, str, list[str]]:
    """What the subject leaves unsaid: what is measured, the base, and whose holdings and when."""
    measure, is_named = formula_for(limit), _is_named(limit)
    measured = "" if is_named else measured_line(measure, language)
    measured = "" if measured == subject_of(limit, language) else measured
    if is_named or not measure.against:
        base = label("bases", limit.base, language) if limit.base else ""
    else:
        base = selection_line(measure.against, language)
    in_force = replace(measure, when=tuple(each for each in measure.when if each.subject not in LIFTS))
    return (measured + doubt_line(measure, language)).strip(), base, list(setting_lines(in_force, language))


def has_tier(limit: Limit) -> bool:
    """Its condition is part of its formula, and so of its row."""
    return any(each.subject in ("top_holders", "date") for each in formula_for(limit).when)


def lifts_of(limit: Limit, language: Language) -> list[str]:
    lifts = tuple(each for each in formula_for(limit).when if each.subject in LIFTS)
    return list(setting_lines(Measure(counted=formula_for(limit).counted, when=lifts), language))


def are_alternatives(one: Measure, other: Measure) -> bool:
    """They take the same of holdings that overlap, so that one may be a fund's way of stating the other."""
    shapes = {(each.quantity, each.per, _is_of_own_size(each)) for each in (one, other)}
    pairs = [(a, b) for a in one.counted.added for b in other.counted.added if "asset" not in (a.kind, b.kind)]
    return len(shapes) == 1 and any(a.kind == b.kind and (takes_in(a, b) or takes_in(b, a)) for a, b in pairs)


def _is_of_own_size(measure: Measure) -> bool:
    return bool(measure.against and measure.against.added[0].kind in OWN_SIZES)
