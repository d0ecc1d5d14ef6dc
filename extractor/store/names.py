"""When two names are one: of funds, of institutions, and of files."""

import re
from contextlib import suppress

from extractor.text.normalise import normalise, skeleton

_SHORT_NAME_NOTE = re.compile(r"\([^()]*(?:简称|下称)[^()]*\)")
LEGAL_FORM = re.compile(r"(?:股份|有限|责任)*公司$")
_TRADE = re.compile(r"(?<=基金)管理$")
# 中国民生银行 is also 民生银行, but 中国银行 is not 银行.
_COUNTRY = re.compile(r"^中国(?=.{4})")
_SURROGATES = re.compile("[\ud800-\udfff]")


def fund_key(name: str) -> str:
    """The same for every way to space, punctuate and capitalise a fund's name."""
    return skeleton(name).casefold()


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
