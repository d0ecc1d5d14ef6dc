"""An agreement's positions: a row for each answer that it gives, where it most plainly gives it."""

from collections.abc import Iterable
from functools import cache

from extractor.extract.positions.matching import Matcher, Recipe
from extractor.language.grammar.analysis import Analysis
from extractor.language.tagging.recipes import needs_of
from extractor.language.tagging.sentence import Sentence, Span
from extractor.model import Position
from extractor.vocabulary import entries

# The second answer says "only" or "no more than this", which the first one refutes wherever it stands.
_OUTWEIGHS = {
    "side_pocket.terms": "side_pocket.fund_contract",
    "shadow_pricing.four_steps": "shadow_pricing.two_steps",
    "governing_law.prc_mainland_only": "governing_law.prc",
    "related_party_trades.custodian_consent": "related_party_trades.on_principles",
}


def read_positions(analyses: Iterable[Analysis]) -> list[Position]:
    matcher = Matcher(analyses)
    found = {}
    for name, recipes in _recipes().items():
        key = name.partition(".")[0]
        if place := matcher.first(recipes, entries("questions")[key].group):
            found[name] = place
    refuted = {_OUTWEIGHS.get(name) for name in found}
    in_order = sorted(found, key=lambda name: (found[name][0].position, found[name][0].offset, found[name][1]))
    return [_position(name, *found[name]) for name in in_order if name not in refuted]


def _position(name: str, sentence: Sentence, span: Span) -> Position:
    key, _, answer = name.partition(".")
    evidence = sentence.evidence(*span, f"position.{key}")
    return Position(key=key, answer=answer, favours=entries("answers")[answer].group, **evidence)


@cache
def _recipes() -> dict[str, list[Recipe]]:
    return {entry.id: [Recipe.of(needs_of(each)) for each in entry.when] for entry in entries("positions").values()}
