"""Puts a file's comments and tracked changes at their clauses."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from extractor.model import Document, Markup
from extractor.read.source import MarkedText, visible
from extractor.structure.locating import Locator, Spot

# Markup that is further than this from any of the document's characters is in another part of the file.
_REACH = 60
_LONGEST_COMMENTED = 5000


def with_markup(document: Document, marked: MarkedText | None) -> Document:
    if marked is None or not marked.markup:
        return document
    locator = Locator(document, marked.text)
    placed = [each for markup in _in_order(marked.markup) for each in _placed(markup, marked.text, locator)]
    ids = {each.id: number for number, each in enumerate(placed, 1) if each.kind == "comment"}
    markup = (
        replace(each, id=number, reply_to=ids.get(each.reply_to or 0), text=visible(each.text))
        for number, each in enumerate(placed, 1)
    )
    return replace(document, markup=tuple(markup))


def _in_order(markup: tuple[Markup, ...]) -> Iterator[Markup]:
    """Each reply after the comment that opens its thread, and at its place."""
    openers: dict[int | None, Markup] = {}
    threads: defaultdict[int, list[Markup]] = defaultdict(list)
    own = []
    for each in markup:
        if opener := openers.get(each.reply_to):
            threads[opener.id].append(replace(each, reply_to=opener.id, start=opener.start, end=opener.end))
        else:
            own.append(replace(each, reply_to=None))
        if each.kind == "comment":
            openers[each.id] = opener or each
    for each in sorted(own, key=lambda each: each.start):
        yield each
        yield from threads[each.id] if each.kind == "comment" else ()


def _placed(markup: Markup, text: str, locator: Locator) -> Iterator[Markup]:
    """An insertion is cut where it runs into the next clause. A comment stands at the first that it is on."""
    if markup.kind == "comment":
        end = min(markup.end, markup.start + _LONGEST_COMMENTED)
        markup = replace(markup, end=end, quote=visible(text[markup.start : end]).strip())
    groups = [list(group) for _, group in groupby(locator.between(markup.start, markup.end), lambda spot: spot.clause)]
    if not groups:
        clause, offset = _point(markup, text, locator)
        yield replace(markup, clause=clause, start=offset, end=offset)
    elif markup.kind == "comment":
        yield _over(markup, next((group for group in groups if group[0].clause), groups[0]))
    else:
        cuts = [markup.start, *(group[0].position for group in groups[1:]), markup.end]
        for group, start, end in zip(groups, cuts, cuts[1:], strict=False):
            yield replace(_over(markup, group), text=text[start:end])


def _over(markup: Markup, spots: list[Spot]) -> Markup:
    worded = [spot for spot in spots if spot.start < spot.end] or spots
    start, end = min(spot.start for spot in worded), max(spot.end for spot in worded)
    return replace(markup, clause=spots[0].clause, start=start, end=end)


def _point(markup: Markup, text: str, locator: Locator) -> tuple[str | None, int]:
    """After the words before it, unless it opens a paragraph that goes on after it."""
    before, after = locator.around(markup.start)
    before = before if before and markup.start - before.position <= _REACH else None
    after = after if after and after.position - markup.start <= _REACH else None
    opens = before is None or text.find("\n", before.position, markup.start) >= 0
    is_whole = markup.kind == "deletion" and markup.text.endswith("\n") and before and before.clause
    if after and opens and not is_whole:
        return after.clause, after.start
    return (before.clause, before.end) if before else (None, 0)
