"""The lead: an entry for every edit that is not known to be only wording, the weightiest first."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.entries import EntryWriter
from extractor.analysis.redline.model import Substance
from extractor.analysis.redline.placing import displaced
from extractor.analysis.redline.positions import changed_positions
from extractor.analysis.redline.readings import Reading, SpotFinder, changed_claims
from extractor.analysis.redline.references import Renumbering
from extractor.analysis.redline.revisions import Revision
from extractor.analysis.redline.spots import NEW, OLD, Spot, spots_of
from extractor.analysis.redline.tracking import Tracking
from extractor.analysis.redline.wording import meaning_of
from extractor.vocabulary import Language, entries

Found = tuple[tuple[Block, ...], Substance]
"""An entry, with the blocks that it is about."""


def find_substance(
    revisions: Sequence[Revision], renumbering: Renumbering, tracking: Tracking, language: Language
) -> list[Found]:
    spots = {revision: spots_of(revision, renumbering) for revision in revisions}
    finders = {revision: SpotFinder(own) for revision, own in spots.items()}
    readings: dict[Spot, list[Reading]] = defaultdict(list)
    for spot, reading in (*changed_positions(finders, language), *changed_claims(finders, language)):
        readings[spot].append(reading)
    all_spots = [spot for own in spots.values() for spot in own]
    sources = _moved_sentences(spot for spot in all_spots if spot not in readings)
    left, writer = set(sources.values()), EntryWriter(language)
    found = [
        (each.revision.homes, tracking.of_blocks(writer.of_displaced(each), each.revision.homes))
        for each in displaced(revisions)
    ]
    for spot in all_spots:
        homes, own = spot.revision.homes, (spot.revision.block, spot.edits)
        if spot in readings:
            found += (
                (homes, tracking.of_edits(writer.of_readings(spot, each), own)) for each in _apart(readings[spot])
            )
        elif source := sources.get(spot):
            entry = tracking.of_edits(
                writer.of_moved_sentences(source, spot), (source.revision.block, source.edits), own
            )
            found.append(((*source.revision.homes, *homes), entry))
        elif spot not in left:
            found.append((homes, tracking.of_edits(writer.of_words(spot), own)))
    places = {block: index for index, revision in enumerate(revisions) for block in revision.homes}
    return sorted(found, key=lambda each: (_rank(each[1]), places[each[0][-1]]))


def _rank(substance: Substance) -> tuple[int, bool, int]:
    """Among figures, what was changed stands before what only came or went. The last tier keeps the text's order."""
    tiers, kinds = list(entries("substance_tiers")), entries("substance_kinds")
    is_ranked = kinds[substance.kind].group == substance.tier != tiers[-1]
    came_or_went = substance.tier == "figures" and None in (substance.before, substance.after)
    return tiers.index(substance.tier), came_or_went, list(kinds).index(substance.kind) if is_ranked else len(kinds)


def _moved_sentences(spots: Iterable[Spot]) -> dict[Spot, Spot]:
    """For sentences that came, the same that went elsewhere."""
    sides: tuple[dict[object, list[Spot]], ...] = defaultdict(list), defaultdict(list)
    for spot in spots:
        if spot.form == "sentences":
            sides[spot.main_side][meaning_of(spot.edited(spot.main_side))].append(spot)
    return {new: old for key, come in sides[NEW].items() for new, old in zip(come, sides[OLD][key], strict=False)}


def _apart(readings: list[Reading]) -> list[list[Reading]]:
    """Each figure that changed is an entry. All else that one edit brought or took is one."""
    changed = [each for each in readings if each.kind != "position" and all(each.texts)]
    others = [each for each in readings if each not in changed]
    return [*([each] for each in changed), *([others] if others else [])]
