"""Tells from an element's tag and CSS whether its text is struck out, hidden, raised or beside the body."""

import re
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import cssselect2
import tinycss2

from extractor.read.marking import Mark

_PROPERTIES = {"display", "visibility", "opacity", "font-size", "color", "background", "vertical-align", "position"}
_PROPERTIES |= {"text-decoration", "transform", "left", "top", "text-indent", "mso-element", "list-style-type"}
_SHORTHANDS = {"text-decoration-line": "text-decoration", "list-style": "list-style-type"}
_SHORTHANDS |= {"background-color": "background", "background-image": "background", "-webkit-transform": "transform"}
_OF_TAGS = {tag: {"text-decoration": "line-through"} for tag in ("s", "strike", "del")}
_OF_TAGS |= {"sup": {"vertical-align": "super"}}
_HIDING = {"display", "visibility", "opacity"}
_OF_ATTRIBUTES = {"color": "color", "bgcolor": "background", "background": "background"}
# These look at all of an element's siblings, which takes quadratic time on a long page.
_COSTLY_SELECTOR = re.compile(r"~(?!=)|:has\(|of-type| of ")
_MAX_SHEET_LENGTH = 2_000_000
_MAX_SELECTORS = 5_000
_ON_SCREEN = re.compile(r"\s*(?:only\s+)?(?:screen|all|$)\s*(?:,|$)|.*,\s*screen\s*$", re.IGNORECASE)
_ZERO = re.compile(r"0*\.?0+[a-z%]*")
_OFF_SCREEN = re.compile(r"-\d{4,}")
_WHITE = re.compile(r"#fff(?:fff)?|white|rgba?\(255, ?255, ?255(?:, ?1)?\)")
_CLEAR = re.compile(r"transparent|none|rgba\([^)]*, ?0\)|")
_TILTED = re.compile(r"rotate\(-?(?!0|90|180|270|360)\d")
_FAINT = re.compile(r"0?\.[0-4]\d*")
_NAMED_AS_SIDE = re.compile(r"water-?_?mark|shuiyin|msocom(?:anchor|txt|off)|msocommenttext", re.IGNORECASE)
_SIDE_ELEMENTS = ("comment", "comment-list", "header", "footer")
_LONGEST_WATERMARK = 100


class Look(NamedTuple):
    """What an element hands down to those inside it."""

    mark: Mark | None = None
    """One that nothing inside can undo."""
    is_invisible: bool = False
    has_no_size: bool = False
    color: str = ""
    is_on_white: bool = True

    @property
    def shown_as(self) -> Mark | None:
        is_blank = self.color == "transparent" or (self.is_on_white and self.color and _WHITE.fullmatch(self.color))
        return Mark.HIDDEN if self.is_invisible or self.has_no_size or is_blank else self.mark


class StyleSheet:
    def __init__(self, sheets: Iterable[str], frames: Container[Any] = ()) -> None:
        """Sites hide a whole page until a script has run, so the `frames` around its text are taken as shown."""
        self._frames = frames
        self._matcher = cssselect2.Matcher()
        self._count = 0
        for sheet in sheets:
            with suppress(RecursionError):
                self._add(tinycss2.parse_stylesheet(sheet[:_MAX_SHEET_LENGTH], skip_comments=True))

    def _add(self, rules: list[Any]) -> None:
        for rule in rules:
            if rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
                if is_for_screen(tinycss2.serialize(rule.prelude)):
                    self._add(tinycss2.parse_rule_list(rule.content, skip_comments=True))
            elif rule.type == "qualified-rule" and (declared := _declarations(tinycss2.serialize(rule.content))):
                for selector in _selectors(tinycss2.serialize(rule.prelude)):
                    self._count += 1
                    if self._count <= _MAX_SELECTORS:
                        self._matcher.add_selector(selector, declared)

    def style(self, node: cssselect2.ElementWrapper) -> dict[str, str]:
        """The properties that matter here, after the cascade."""
        element = node.etree_element
        style = {name: element.get(key).lower() for key, name in _OF_ATTRIBUTES.items() if key in element.attrib}
        style |= _OF_TAGS.get(element.tag, {}) | ({"display": "none"} if "hidden" in element.attrib else {})
        declared = [each for *_, block in (self._matcher.match(node) if self._count else ()) for each in block]
        declared += _declarations(element.get("style", ""))
        style |= {name: given for _, name, given in sorted(declared, key=lambda each: each[0])}
        return {name: style[name] for name in style.keys() - _HIDING} if element in self._frames else style


def is_for_screen(media: str) -> bool:
    return _ON_SCREEN.match(media) is not None


def look_of(element: Any, style: dict[str, str], outer: Look) -> Look:
    mark = _own_mark(element, style)
    if outer.mark not in (None, Mark.RAISED) or mark is None:
        mark = outer.mark
    size, background = style.get("font-size"), style.get("background", "")
    return Look(
        mark,
        style["visibility"] in ("hidden", "collapse") if "visibility" in style else outer.is_invisible,
        bool(_ZERO.fullmatch(size)) if size else outer.has_no_size,
        style.get("color", outer.color),
        outer.is_on_white if _CLEAR.fullmatch(background) else bool(_WHITE.fullmatch(background)),
    )


def _own_mark(element: Any, style: dict[str, str]) -> Mark | None:
    if _is_beside_the_body(element, style):
        return Mark.SIDE
    is_off_screen = any(_OFF_SCREEN.match(style.get(name, "")) for name in ("left", "top", "text-indent"))
    if style.get("display") == "none" or _ZERO.fullmatch(style.get("opacity", "")) or is_off_screen:
        return Mark.HIDDEN
    if "line-through" in style.get("text-decoration", "") or element.tag == "del":
        return Mark.STRUCK
    return Mark.RAISED if style.get("vertical-align") == "super" else None


def _is_beside_the_body(element: Any, style: dict[str, str]) -> bool:
    """A page's whole text can stand in an element named after its watermark, so a watermark says little."""
    if style.get("mso-element") in _SIDE_ELEMENTS:
        return True
    is_tilted_or_faint = _TILTED.search(style.get("transform", "")) or _FAINT.fullmatch(style.get("opacity", ""))
    floats = style.get("position") == "fixed" or (style.get("position") == "absolute" and is_tilted_or_faint)
    if not (floats or _NAMED_AS_SIDE.search(f"{element.get('class', '')} {element.get('id', '')}")):
        return False
    return sum(map(len, {text.strip() for text in element.itertext()})) <= _LONGEST_WATERMARK


def _selectors(prelude: str) -> Iterator[Any]:
    if not _COSTLY_SELECTOR.search(prelude):
        with suppress(cssselect2.SelectorError, SyntaxError, NotImplementedError):
            yield from (each for each in cssselect2.compile_selector_list(prelude) if each.pseudo_element is None)


@lru_cache(maxsize=4096)
def _declarations(block: str) -> tuple[tuple[bool, str, str], ...]:
    """Whether each is important, its name and its value."""
    found = []
    with suppress(RecursionError):
        for each in tinycss2.parse_blocks_contents(block, skip_comments=True):
            if (
                each.type == "declaration"
                and (name := _SHORTHANDS.get(each.lower_name, each.lower_name)) in _PROPERTIES
            ):
                found.append((each.important, name, tinycss2.serialize(each.value).strip().lower()))
    return tuple(found)
