"""Reads the number that opens a clause: 第三章, 三、, （二）, 3., 4.1, 4.1）, (3), 3）, ①, c), iv）."""

import re
import unicodedata
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from extractor.read.list_numbers import write_number
from extractor.vocabulary import shape

CHINESE_NUMERAL = "[一二三四五六七八九十百零〇]{1,6}"
CIRCLED = "[①-⒛㉑-㉟㈠-㈩❶-❿➀-➓]"
_NUMERAL = rf"{CHINESE_NUMERAL}|[0-9]{{1,3}}|[ivx]{{2,5}}|[IVX]{{2,5}}|[A-Za-zⅠ-ⅻ]"
_MARKER = re.compile(
    rf"""(?:
      第\ *(?P<named>{CHINESE_NUMERAL}|[0-9]{{1,3}})\ *(?P<unit>部\ *分|[章节条])[、:.]?
    | §\ *(?P<section>[0-9]{{1,2}})(?![0-9.])
    | (?P<decimal>[1-9][0-9]?(?:\.[0-9]{{1,2}}){{1,5}})(?![0-9])[.、)]?
    | [(〔]\ *(?P<enclosed>{_NUMERAL})\ *[)〕](?:[、.](?!\ *[(第0-9]))?
    | (?P<open>{_NUMERAL})\ *(?P<stop>\)(?:[、.](?!\ *[(第0-9]))?|、|\.(?![A-Za-z]\.))
    | (?P<circled>{CIRCLED})(?:[、.](?!{CIRCLED}))?
    | ○\ *(?P<ringed>[0-9]{{1,2}})
    | (?P<bare>{CHINESE_NUMERAL}|[1-9][0-9]?)\ +(?=[\u4e00-\u9fff]{{2}})
    )\ *""",
    re.VERBOSE,
)
# What follows a number that is cited, or that is a quantity, and so opens no clause.
_CITED = re.compile(
    rf"[、,和及与或至到~-]+ *第? *(?:\(\w{{1,3}}\)|[0-9]{{1,3}} *[)、项款条]|{CIRCLED})"
    r"|[项款条点](?![目件项款])|情形[之以]?外|[中所]?(?:规定|约定|述|列)的|的|[,;。)]|第 *[(0-9]"
)
# Hard upon 第二条, which a heading would set off by a space.
_ARTICLE_CITED = shape(rf"所[列述称指说定]|[所已另]?[规约]定|第{CHINESE_NUMERAL}[款项]|[至到和及与或、]第", "所列事项")
_UNIT = re.compile(r"[%‰亿万元倍个天]|年(?![度报])|[月日号层楼位](?![度报常终])|小时")
_CHINESE_DIGITS = {digit: value for value, digit in enumerate("零一二三四五六七八九")} | {"〇": 0}
_ROMANS = {write_number(value, "lowerRoman"): value for value in range(1, 30)}
_PLACES = shape(r"(?:([一-龥])百[零〇]?)?(?:([^十百])?(十))?([^十百])?", "一百二十三")
PART, CHAPTER, SECTION, ARTICLE = NAMED_FRAMES = ("部分", "章", "节", "条")
"""The words after 第三 that name a level, from the top down."""
_PLAIN_FRAMES = set("、. ")


class Style(NamedTuple):
    script: str
    """chinese, arabic, circled, lower, upper, roman, decimal, or none for a heading without a number."""
    frame: str
    """What stands around the numeral: `()`, `)`, `、`, `.`, a space, a word such as 章, or a decimal's depth."""

    def is_like(self, other: "Style") -> bool:
        """One list often mixes 1、 with 1. and 第一章 with 第2章."""
        if self.frame in NAMED_FRAMES:
            return self.frame == other.frame
        return self.script == other.script and (self.frame == other.frame or {self.frame, other.frame} <= _PLAIN_FRAMES)


class Number(NamedTuple):
    style: Style
    value: int
    numeral: str


@dataclass(frozen=True, slots=True)
class Marker:
    readings: tuple[Number, ...]
    """Two for i, v and x, which may be letters or Roman numerals. The lower value comes first."""
    end: int
    """Where the clause's text begins."""

    @property
    def number(self) -> Number:
        """The reading to take when no list is open that another would continue."""
        return self.readings[0]


def parse_marker(folded: str, start: int = 0) -> Marker | None:
    """The clause number at `start` of a folded line. Whether it fits its place is for the tree to say."""
    match = _MARKER.match(folded, start)
    if match is None or _CITED.match(folded, match.end()):
        return None
    if match["named"] and _ARTICLE_CITED.match(folded, match.end("unit")):
        return None
    if (match["decimal"] or match["bare"]) and _UNIT.match(folded, match.end()):
        return None
    if match["stop"] == "." and folded[match.end("stop") : match.end("stop") + 1].isdigit():
        # 0.25% and 1.125 are figures, but 1.10个工作日 was taken for a decimal above.
        return None
    readings = tuple(sorted((reading for reading in _readings(match) if reading.value), key=attrgetter("value")))
    return Marker(readings, match.end()) if readings else None


def _readings(match: re.Match[str]) -> list[Number]:
    if decimal := match["decimal"]:
        return [Number(Style("decimal", str(decimal.count("."))), int(decimal.rpartition(".")[2]), decimal)]
    if ringed := match["ringed"]:
        return [Number(Style("circled", ""), int(ringed), f"○{ringed}")]
    if circled := match["circled"]:
        return [Number(_circled_style(circled), numeral_values(circled)[0][1], circled)]
    if match["named"]:
        numeral, frame = match["named"], match["unit"].replace(" ", "")
    elif match["enclosed"]:
        numeral, frame = match["enclosed"], "()"
    elif match["open"]:
        numeral, frame = match["open"], match["stop"][0]
    else:
        numeral, frame = match["section"] or match["bare"], "§" if match["section"] else " "
    return [Number(Style(script, frame), value, numeral) for script, value in numeral_values(numeral)]


def _circled_style(character: str) -> Style:
    if "⑴" <= character <= "⒇":
        return Style("arabic", "()")
    if "⒈" <= character <= "⒛":
        return Style("arabic", ".")
    return Style("chinese", "()") if "㈠" <= character <= "㈩" else Style("circled", "")


def numeral_values(numeral: str) -> list[tuple[str, int]]:
    """Each script that a bare numeral can belong to, with its value there."""
    if numeral.isascii() and numeral.isdigit():
        return [("arabic", int(numeral))]
    if re.fullmatch(CIRCLED, numeral):
        return [("circled", int(unicodedata.numeric(numeral)))]
    if "Ⅰ" <= numeral <= "ⅻ":
        return [("roman", int(unicodedata.numeric(numeral)))]
    if not numeral.isascii():
        return [("chinese", _chinese_value(numeral))]
    values = []
    if len(numeral) == 1:
        values.append(("lower" if numeral.islower() else "upper", ord(numeral.lower()) - ord("a") + 1))
    if numeral.lower() in _ROMANS:
        values.append(("roman", _ROMANS[numeral.lower()]))
    return values


def _chinese_value(numeral: str) -> int:
    """0 for what is no number. Clause numbers are small, and cn2an takes longer to load than a text to read."""
    match = _PLACES.fullmatch(numeral)
    if match is None:
        return 0
    hundreds, tens, has_tens, units = (_CHINESE_DIGITS.get(part, 1) if part else 0 for part in match.groups())
    return 100 * hundreds + 10 * (tens or has_tens) + units
