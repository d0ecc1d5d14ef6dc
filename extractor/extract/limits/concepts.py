"""A concept is the name of a well-known formula, and of those that differ from it only in detail.

A complete formula is named from its own line, so that one formula has one concept however it was worded.
"""

from collections.abc import Iterable, Set
from dataclasses import replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from extractor.extract.limits.formula.lists import read_list
from extractor.extract.limits.formula.tokens import tokens_of
from extractor.extract.limits.formula.typed import read_line
from extractor.language.tagging.lexicon import lexicon
from extractor.language.tagging.recipes import all_by_cues, by_cues
from extractor.model import Comparator, Holdings, Measure
from extractor.text.normalise import normalise
from extractor.vocabulary import entries
from extractor.vocabulary.formulas import measured_line, selection_line, setting_lines
from extractor.vocabulary.holdings import RATINGS, takes_in

if TYPE_CHECKING:
    from extractor.language.tagging.words import WordCutter


@cache
def known_formula(concept: str) -> Measure | None:
    entry = entries("concepts").get(concept)
    return read_line(entry.means) if entry and entry.means else None


def is_well_known(measure: Measure, concept: str) -> bool:
    """Whether concept, base and scope say all that the formula does."""
    known = known_formula(concept)
    if not known or not measure.complete or _core(measure) != _core(known) or measure.pool != known.pool:
        return False
    against = measure.against
    is_named_base = against and len(against.added) == 1 and str(against) in entries("bases")
    return against == known.against or bool(is_named_base and base_of(known) != str(against))


def _core(measure: Measure) -> tuple[object, ...]:
    return measure.counted, measure.quantity, measure.per


def base_of(measure: Measure) -> str | None:
    if not measure.against:
        return None
    if measure.against.added[0].kind in entries("bases"):
        return measure.against.added[0].kind
    added = replace(measure.against, left_out=(), netted=())
    return by_cues("bases", _cues_in(selection_line(added, "zh"))) or "other"


@lru_cache(maxsize=4096)
def concept_of(measure: Measure, unit: str, comparator: Comparator) -> str | None:
    named = (each for each in entries("concepts") if (known := known_formula(each)) and _is_same(measure, known))
    if concept := next(named, None):
        return concept
    counted = replace(measure.counted, left_out=(), netted=())
    plain = replace(measure, counted=counted, when=())
    cues = _cues_in(",".join((*setting_lines(plain, "zh"), measured_line(plain, "zh"))))
    cues |= {"fund_units"} if any(each.kind == "fund_units" for each in counted.added) else set()
    cues |= {"maturing"} if any(c.subject == "term" for held in counted.added for c in held.criteria) else set()
    for criterion in (each for held in counted.added for each in held.criteria if each.subject in RATINGS):
        is_band = criterion.subject == "rating" or criterion.relation != "<"
        cues |= {"rated"} if is_band else {"rated", f"below:{criterion.value}"}
    return concept_by_cues(cues | figure_cues(base_of(measure), unit, comparator), [set()], measure)


def _is_same(measure: Measure, known: Measure) -> bool:
    one, other = ((_core(each), each.against and each.against.added, each.pool) for each in (measure, known))
    return one == other


def figure_cues(base: str | None, unit: str, comparator: Comparator) -> set[str]:
    side = "max" if comparator.startswith("<") else "min"
    return {f"base:{base}", f"unit:{unit}", f"kind:{entries('units')[unit].group}", f"bound:{side}"}


def concept_by_cues(cues: Set[str], contexts: Iterable[Set[str]], measure: Measure) -> str | None:
    """`contexts` are ever wider surroundings."""
    found = (concept for context in contexts for concept in all_by_cues("concepts", cues, context))
    return next((concept for concept in found if _admits(concept, measure)), None)


def _admits(concept: str, measure: Measure) -> bool:
    """A cap on 新三板 shares is no stock allocation, and nor is one on stocks and deposits together."""
    admitted = _admitted(concept)
    if not admitted or not measure.counted.added or measure.counted.added == (Holdings("asset"),):
        return True
    if measure.per:
        return False
    main, others = admitted[0], [each for each in measure.counted.added if each not in admitted]
    is_a_part_of_it = any(takes_in(main, each) for each in others)
    return (
        not is_a_part_of_it
        and len(others) < len(measure.counted.added)
        and all(any(takes_in(one, each) for one in admitted) for each in others)
    )


@cache
def _admitted(concept: str) -> tuple[Holdings, ...]:
    return tuple(read_list(tokens_of(normalise(entries("concepts")[concept].admits))).added)


def _cues_in(line: str) -> set[str]:
    known = lexicon()
    return {cue for word in _cutter().cut(normalise(line)) if word in known for cue in known[word].cues}


@cache
def _cutter() -> "WordCutter":
    from extractor.language.tagging.words import WordCutter  # Late, since a comparison needs no jieba.

    return WordCutter(lexicon())
