"""Counts Word's automatic numbers as Word does: through styles, overrides and restarts."""

import re
from collections import defaultdict

from extractor.read.list_numbers import read_count, write_number
from extractor.read.word.package import Element, attribute, children, find, is_on, value
from extractor.read.word.styles import MAX_STYLE_CHAIN

_LEVELS = 9
_MAX_PATTERN_LENGTH = 60


class Numbering:
    def __init__(self, numbering: Element | None, styles: Element | None) -> None:
        self._styles = {attribute(style, "styleId"): style for style in children(styles, "style")}
        self._lists = {attribute(instance, "numId"): instance for instance in children(numbering, "num")}
        self._definitions = {attribute(each, "abstractNumId"): each for each in children(numbering, "abstractNum")}
        # Lists of one definition count on from one another, unless one overrides its start.
        self._counts: dict[str | None, dict[int, int]] = defaultdict(dict)
        self._started: set[tuple[str, int]] = set()

    def next_number(self, properties: Element | None) -> str:
        """The number of the paragraph with these properties, with a space after it, or nothing."""
        list_id, depth, style_id = self._list_of(properties)
        if list_id is None or list_id not in self._lists:
            return ""
        definition_id = self._definition_id(list_id)
        levels, starts = self._levels(list_id, definition_id)
        if depth is None:
            depth = next((at for at, level in levels.items() if style_id and value(level, "pStyle") == style_id), 0)
        if depth not in levels:
            return ""
        counts = self._counts[definition_id]
        for at in range(depth + 1):
            if at in starts and (list_id, at) not in self._started:
                self._started.add((list_id, at))
                counts.pop(at, None)
            if at in counts:
                counts[at] += at == depth
            else:
                counts[at] = starts.get(at, read_count(value(levels.get(at), "start"), 1))
        for deeper in range(depth + 1, _LEVELS):
            if depth < read_count(value(levels.get(deeper), "lvlRestart"), deeper):
                counts.pop(deeper, None)
        return _written(levels, depth, counts)

    def _list_of(self, properties: Element | None) -> tuple[str | None, int | None, str | None]:
        """The list, the level, and the style that gave the list."""
        list_id, depth = value(properties, "numPr/numId"), value(properties, "numPr/ilvl")
        style_id = base_id = value(properties, "pStyle")
        for _ in range(MAX_STYLE_CHAIN):
            if list_id is not None or base_id is None or base_id not in self._styles:
                break
            style = self._styles[base_id]
            list_id, depth = value(style, "pPr/numPr/numId"), depth or value(style, "pPr/numPr/ilvl")
            style_id, base_id = base_id, value(style, "basedOn")
        return list_id, None if depth is None else read_count(depth, 0), style_id

    def _definition_id(self, list_id: str) -> str | None:
        definition_id = value(self._lists[list_id], "abstractNumId")
        if link := value(self._definitions.get(definition_id), "numStyleLink"):
            linked = self._lists.get(value(self._styles.get(link), "pPr/numPr/numId"))
            return value(linked, "abstractNumId") or definition_id
        return definition_id

    def _levels(self, list_id: str, definition_id: str | None) -> tuple[dict[int, Element], dict[int, int]]:
        """The list's levels, and the starts that it overrides."""
        defined = children(self._definitions.get(definition_id), "lvl")[:_LEVELS]
        levels = {read_count(attribute(level, "ilvl"), 0): level for level in defined}
        starts = {}
        for override in children(self._lists[list_id], "lvlOverride")[:_LEVELS]:
            depth = read_count(attribute(override, "ilvl"), 0)
            if (level := find(override, "lvl")) is not None:
                levels[depth] = level
            if start := value(override, "startOverride"):
                starts[depth] = read_count(start, 1)
        return {depth: level for depth, level in levels.items() if depth < _LEVELS}, starts


def _written(levels: dict[int, Element], depth: int, counts: dict[int, int]) -> str:
    if value(levels[depth], "numFmt") == "bullet":
        return ""

    def number(placeholder: re.Match[str]) -> str:
        at = int(placeholder[1]) - 1
        format = "decimal" if is_on(levels[depth], "isLgl") else value(levels.get(at), "numFmt") or "decimal"
        return "" if format == "none" else write_number(counts.get(at, 1), format)

    return re.sub("%([1-9])", number, (value(levels[depth], "lvlText") or "")[:_MAX_PATTERN_LENGTH]) + " "
