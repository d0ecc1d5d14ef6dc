"""When two names are one: of funds, of institutions, and of files."""

import re
import unicodedata
from contextlib import suppress

from extractor.text.normalise import FULL_WIDTH_BRACKETS, normalise, skeleton
from extractor.text.numerals import parse_number
from extractor.vocabulary import words

_SHORT_NAME_NOTE = re.compile(r"\([^()]*(?:简称|下称)[^()]*\)")
LEGAL_FORM = re.compile(r"(?:股份|有限|责任)*公司$")
_TRADE = re.compile(r"(?<=基金)管理$")
# 中国民生银行 is also 民生银行, but 中国银行 is not 银行.
_COUNTRY = re.compile(r"^中国(?=.{4})")
_COMPANY = "公司"
NAME_SIGNS = "+-."
"""The only marks that tell funds apart: 互联网+, and between digits those of 1-5年 and 1.5倍."""
_RANGE = re.compile(r"(?<=[0-9])\\?[-~/、至到]+(?=[0-9])")
_POINT = re.compile(r"(?<=[0-9])[.·](?=[0-9])")
_IDLE_MARKS = re.compile(r"[^\w+.-]|_|(?<![0-9])[.-]|[.-](?![0-9])")
# As in 第二期, 2号 and 三年持有.
_COUNT = re.compile(r"第?(?P<number>[一二两三四五六七八九十]{1,3}|[0-9]+)(?=[期号年]|个月)")
_SURROGATES = re.compile("[\ud800-\udfff]")


def fund_key(name: str) -> str:
    """The same for every way to space, punctuate and capitalise a name. Too coarse to tell funds apart."""
    return skeleton(name).casefold()


def spelling(name: str) -> str:
    """Like `fund_key`, but with the `NAME_SIGNS`. Part of a name gives part of its spelling."""
    text = unicodedata.normalize("NFKC", normalise(name)).casefold()
    return _IDLE_MARKS.sub("", _POINT.sub(".", _RANGE.sub("-", text)))


def name_key(name: str) -> str:
    """The same for the ways to write one fund's name, 第二期 and 2期 among them. A change needs a migration."""
    return _COUNT.sub(lambda count: str(parse_number(count["number"]) or count["number"]), spelling(name))


def before_kind(title: str) -> str:
    """A title, normalised, up to the word that says what kind of document it is."""
    text = normalise(title)
    return text[: min((text.index(kind) for kind in words("kind_in_title") if kind in text), default=len(text))]


def name_in_title(title: str) -> str | None:
    """The fund's whole name, where this is the title of one of its documents."""
    text = normalise(title).rpartition(":")[2]
    return None if before_kind(text) == text else _read_name(text)


def name_on_cover(name: str, cover: str) -> str:
    """The name that older rules read from this cover, with the ending that they left off, such as （二期）."""
    whole = _read_name(normalise(cover)) or name
    return whole if fund_key(name) in fund_key(cover) and len(fund_key(whole)) > len(fund_key(name)) else name


def _read_name(cover: str) -> str | None:
    # It loads the readers, which a command that names its fund plainly must not wait for.
    from extractor.structure.titles import fund_name_in

    name = fund_name_in(cover)
    return name and name.translate(FULL_WIDTH_BRACKETS)


def fullness(institution: str) -> tuple[bool, int]:
    """Greater for a registered name than for an everyday one."""
    return institution.endswith(_COMPANY), len(fund_key(institution))


def institution_key(name: str) -> str:
    """The same for an institution's registered name and its everyday one: 某某基金管理有限公司 and 某某基金."""
    key = fund_key(_SHORT_NAME_NOTE.sub("", normalise(name)))
    for affix in (LEGAL_FORM, _TRADE, _COUNTRY):
        key = affix.sub("", key) or key
    return key


def readable(name: str) -> str:
    """Mends a file name or an argument whose bytes were not in the system's encoding."""
    if not _SURROGATES.search(name):
        return name
    for encoding in ("utf-8", "gb18030"):
        with suppress(UnicodeError):
            return name.encode("utf-8", "surrogateescape").decode(encoding)
    return _SURROGATES.sub("\ufffd", name)
