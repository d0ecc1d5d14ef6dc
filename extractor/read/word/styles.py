"""Tells from a run's formatting, its own and its styles', whether it is struck out, hidden or raised."""

from extractor.read.list_numbers import read_count
from extractor.read.marking import Mark
from extractor.read.word.package import Element, attribute, children, find, name_of, value

MAX_STYLE_CHAIN = 20
_TOGGLES = ("strike", "vanish")
_SETTINGS = {*_TOGGLES, "dstrike", "vertAlign", "position", "sz", "color", "highlight", "shd"}
_OFF = ("0", "false", "off")
_NO_SHADE = ("", "auto", "none", "ffffff", "white")
# In half points.
_USUAL_SIZE, _ILLEGIBLE_SIZE, _LEAST_RISE = 20, 2, 4
_SUPERSCRIPT_SHARE = 0.8

Look = dict[str, str]


class Styles:
    def __init__(self, styles: Element | None, document: Element) -> None:
        self._styles = {attribute(style, "styleId"): style for style in children(styles, "style")}
        self._defaults = _settings(find(styles, "docDefaults/rPrDefault"))
        self._default_style = next(
            (
                style_id
                for style_id, style in self._styles.items()
                if attribute(style, "type") == "paragraph" and attribute(style, "default") not in (None, *_OFF)
            ),
            None,
        )
        self._has_backdrop = next(document.iter("{*}background", "{*}anchor", "{*}pict"), None) is not None
        self._inherited: dict[tuple[str | None, str | None], Look] = {}

    def marks(self, paragraph: Element, runs: list[Element]) -> list[Mark | None]:
        """A run is small or pale only beside the others of its paragraph."""
        paragraph_style = value(paragraph, "pPr/pStyle") or self._default_style
        looks = [self._of_styles(paragraph_style, value(run, "rPr/rStyle")) | _settings(run) for run in runs]
        with_text = [look for run, look in zip(runs, looks, strict=True) if find(run, "t") is not None]
        size = max(map(_size, with_text), default=_USUAL_SIZE)
        white = sum(map(_is_white, with_text))
        is_on_white = white > 0 and self._is_on_white(paragraph, beside_dark_text=white < len(with_text))
        return [_mark(look, size, is_on_white=is_on_white) for look in looks]

    def _is_on_white(self, paragraph: Element, *, beside_dark_text: bool) -> bool:
        holders = list(paragraph.iterancestors("{*}tc", "{*}txbxContent"))
        shades = [find(paragraph, "pPr/shd"), *(find(holder, "tcPr/shd") for holder in holders)]
        shades += (find(style, "pPr/shd") for style in self.chain(value(paragraph, "pPr/pStyle")))
        if any((attribute(shade, "fill") or "").lower() not in _NO_SHADE for shade in shades):
            return False
        return beside_dark_text or not (holders or self._has_backdrop)

    def _of_styles(self, paragraph_style: str | None, run_style: str | None) -> Look:
        if (key := (paragraph_style, run_style)) not in self._inherited:
            outer, inner = self._of_style(paragraph_style), self._of_style(run_style)
            look = self._inherited[key] = self._defaults | outer | inner
            # Between two styles these switch one another, so that two strikes are none.
            for name in _TOGGLES:
                is_set = _is_set(outer, name) != _is_set(inner, name) or _is_set(self._defaults, name)
                look[name] = "on" if is_set else "off"
        return self._inherited[key]

    def _of_style(self, style_id: str | None) -> Look:
        return {name: given for style in self.chain(style_id)[::-1] for name, given in _settings(style).items()}

    def chain(self, style_id: str | None) -> list[Element]:
        chain: list[Element] = []
        while style_id and style_id in self._styles and len(chain) < MAX_STYLE_CHAIN:
            chain.append(self._styles[style_id])
            style_id = value(chain[-1], "basedOn")
        return chain


def ends_unseen(paragraph: Element) -> bool:
    """Where a paragraph's mark is deleted, its text runs into the next."""
    mark = find(paragraph, "pPr/rPr")
    return find(mark, "del") is not None or find(mark, "moveFrom") is not None


def _settings(holder: Element | None) -> Look:
    properties = find(holder, "rPr")
    return {
        name: (attribute(each, "fill" if name == "shd" else "val") or "").lower()
        for each in (() if properties is None else properties)
        if (name := name_of(each)) in _SETTINGS
    }


def _is_set(look: Look, name: str) -> bool:
    return look.get(name, "off") not in _OFF


def _size(look: Look) -> int:
    return read_count(look.get("sz"), 0) or _USUAL_SIZE


def _is_white(look: Look) -> bool:
    return look.get("color") == "ffffff" and all(look.get(name, "") in _NO_SHADE for name in ("shd", "highlight"))


def _mark(look: Look, largest: int, *, is_on_white: bool) -> Mark | None:
    if _is_set(look, "vanish") or _size(look) <= _ILLEGIBLE_SIZE or (is_on_white and _is_white(look)):
        return Mark.HIDDEN
    if _is_set(look, "strike") or _is_set(look, "dstrike"):
        return Mark.STRUCK
    # Converters nudge whole figures off the baseline, so a rise alone makes no superscript.
    is_lifted = read_count(look.get("position"), 0) >= _LEAST_RISE and _size(look) <= _SUPERSCRIPT_SHARE * largest
    return Mark.RAISED if look.get("vertAlign") == "superscript" or is_lifted else None
