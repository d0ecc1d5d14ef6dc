"""The few shapes that the pictures are made of. The SVG has no ids, styles or scripts, so a page can inline it."""

import re
import unicodedata
from collections.abc import Sequence
from xml.sax.saxutils import escape, quoteattr

Point = tuple[float, float]

INK, GREY, RULE, WHITE = "#1C2733", "#5A6675", "#D5DBE3", "#FFFFFF"
BLUE, RED, AMBER, GREEN, PURPLE = "#1F5FA8", "#B3261E", "#8A5A00", "#2B7A3D", "#6B45A8"
_FONTS = "'Noto Sans CJK SC','Source Han Sans SC','PingFang SC','Microsoft YaHei',sans-serif"
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
# A line breaks after a character or a word, and never before closing punctuation.
_UNBROKEN = re.compile(r"[（(“《]?(?:[A-Za-z0-9.:%+'-]{1,24}|.)[，。；：、）)”》,;…]{0,2}")
_HEAD = 7


def xml_text(text: str) -> str:
    """Without the characters that no XML file may hold."""
    return _NOT_XML.sub(" ", text)


def width_of(text: str, size: float) -> float:
    return size * sum(
        1 if unicodedata.east_asian_width(each) in "WFA" else 0.3 if each == " " else 0.56 for each in text
    )


def wrap(text: str, width: float, size: float, most: int) -> list[str]:
    """At most `most` lines. What does not fit is cut from the middle, since a Chinese clause ends on its verb."""
    text = " ".join(text.split())
    keep = min(len(text), int(width * most / size) * 2)
    lines = _lines(text, width, size) if keep == len(text) else None
    while lines is None or (len(lines) > most and keep > 2):
        keep -= 2
        lines = _lines(f"{text[: keep // 2]}……{text[len(text) - keep // 2 :]}", width, size)
    return lines


def _lines(text: str, width: float, size: float) -> list[str]:
    lines, used = [""], 0.0
    for piece in _UNBROKEN.findall(text):
        if lines[-1] and used + width_of(piece.rstrip(), size) > width:
            lines.append("")
            used = 0
        lines[-1] += piece
        used += width_of(piece, size)
    return [line.strip() for line in lines if line.strip()]


def _element(tag: str, content: str = "", **attributes: str | float | None) -> str:
    written = "".join(
        f" {name.replace('_', '-')}={quoteattr(xml_text(value) if isinstance(value, str) else f'{value:g}')}"
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{content}</{tag}>"


def text(
    at: Point, words: str, size: float, colour: str = INK, *, anchor: str | None = None, bold: bool = False
) -> str:
    weight = "bold" if bold else None
    content = escape(xml_text(words))
    return _element(
        "text", content, x=at[0], y=at[1], font_size=size, fill=colour, text_anchor=anchor, font_weight=weight
    )


def box(at: Point, width: float, height: float, fill: str, stroke: str | None = None, *, radius: float = 5) -> str:
    return _element("rect", x=at[0], y=at[1], width=width, height=height, rx=radius, fill=fill, stroke=stroke)


def arrow(points: Sequence[Point], colour: str, *, weight: float = 1.5, dashed: bool = False) -> str:
    """Along level and upright lines, with its head at the last point."""
    (before_x, before_y), (x, y) = points[-2:]
    across, down = (x > before_x) - (x < before_x), (y > before_y) - (y < before_y)
    length, half = _HEAD + weight, (_HEAD + weight) / 2
    base = (x - across * length, y - down * length)
    head = ((x, y), (base[0] - down * half, base[1] - across * half), (base[0] + down * half, base[1] + across * half))
    dashes = "4 3" if dashed else None
    line = _points([*points[:-1], base])
    shaft = _element("polyline", points=line, fill="none", stroke=colour, stroke_width=weight, stroke_dasharray=dashes)
    return shaft + _element("polygon", points=_points(head), fill=colour)


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points)


def group(shapes: Sequence[str], tip: str, link: str | None) -> str:
    """Shapes with the words that a pointer shows over them, and the address that a click opens."""
    content = _element("g", _element("title", escape(xml_text(tip))) + "".join(shapes))
    return _element("a", content, href=link) if link else content


def picture(shapes: Sequence[str], width: float, height: float, title: str) -> str:
    content = "\n".join(("", box((0, 0), width, height, WHITE, radius=0), *shapes, ""))
    return _element(
        "svg",
        content,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        width=width,
        height=height,
        font_family=_FONTS,
        role="group",
        aria_label=title,
    )
