"""Codes and short names after their labels. Each belongs to whatever was spoken of last: this fund, or another."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from extractor.extract.aliases.short_names import short_name
from extractor.model import Alias, AliasKind, Place
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import shape

_LOOKS_BACK = 200
_CLASS = r"(?P<share_class>[A-Z])类(?:基金)?(?:份额)?"
_LABEL = shape(
    rf"(?:(?<![A-Z]){_CLASS}的?\(?)?"
    r"(?:(?P<code>{code_label}|(?<=[类额的(])代码)|{short_name_label}|(?<=[类额的])简称)"
    r"(?P<link>(?:分别)?[为是]:?|:\n?)?",
    "A类基金份额的基金代码为",
)
_CODE = shape(
    rf"(?:{_CLASS}[:为]?)?[“\"]?(?P<text>[0-9]{{6}})(?![0-9])(?:\.[A-Z]{{2}})?[”\"]?(?:\((?P<class_after>[A-Z])类[^()]*\))?",
    "“000001”(A类份额)",
)
_NAME = shape(
    rf"(?:{_CLASS}[:为])?(?:[“\"](?P<quoted>[^“”\"\n]+)[”\"]|(?P<text>(?:[^,。;:、()“”\"|\n]|\([A-Z\-]+\))++)(?!:))",
    "某某纳指(QDII)A",
)
_JOINS: dict[AliasKind, re.Pattern[str]] = {
    "code": shape(r"[、,;/和及\n]", "、"),
    "short_name": shape(r"[、/]|(?<=”)[和及]", "、"),
}
_THIS_FUND = shape(r"(?<![\u4e00-\u9fff])本基金(?!{not_the_fund_itself})", "其中,本基金的")
_ANOTHER = shape(r"{another_fund}", "目标ETF")
_ISSUER = shape(r"{issuer_of_securities}[^。]*$", "某某股份有限公司(")
_OF_ANY_SECURITY = shape(r"(?:证券|(?<=\())(?:代码|简称)", "证券代码")
_TITLE = re.compile("《[^《》]*》")


class Passage(NamedTuple):
    text: str
    places: tuple[Place, ...] = ()


class _Value(NamedTuple):
    text: str
    share_class: str | None
    is_quoted: bool
    end: int


def stated_aliases(cover: str, passages: Iterable[Passage], fund_name: str) -> tuple[list[Alias], set[str]]:
    """The fund's own, and the codes and names that are given to other things."""
    own: list[Alias] = []
    others: set[str] = set()
    before = ""
    for number, passage in enumerate((Passage(cover), *passages)):
        view, done = NormalisedText(passage.text), 0
        for label in _LABEL.finditer(view.text):
            values = [*_values(label)] if label.start() >= done else []
            if not values:
                continue
            # The values are left out, since a short name may hold a word that points to another fund.
            before, done = (before + view.text[done : label.start()])[-_LOOKS_BACK:], values[-1].end
            unless_said = number == 0 or bool(values[0].share_class)
            if _is_own(before, label, fund_name, unless_said=unless_said):
                own += filter(None, (_alias(label, value, view, passage, fund_name) for value in values))
            elif _last_spoken_of(before, fund_name) == "another":
                others |= {value.text for value in values}
        before = (before + view.text[done:] + "\n")[-_LOOKS_BACK:]
    return own, others


def _kind(label: re.Match[str]) -> AliasKind:
    return "code" if label["code"] else "short_name"


def _values(label: re.Match[str]) -> Iterator[_Value]:
    """A name needs a colon, a 为 or quotation marks after its label."""
    kind, at = _kind(label), label.end()
    while found := (_CODE if kind == "code" else _NAME).match(label.string, at):
        parts = found.groupdict()
        quoted = parts.get("quoted")
        if kind == "short_name" and not (quoted or label["link"]):
            return
        share_class = parts["share_class"] or parts.get("class_after") or label["share_class"]
        yield _Value(quoted or found["text"], share_class, bool(quoted), found.end())
        if not (join := _JOINS[kind].match(label.string, found.end())):
            return
        at = join.end()


def _is_own(before: str, label: re.Match[str], fund_name: str, *, unless_said: bool) -> bool:
    if _OF_ANY_SECURITY.match(label.string, label.start()) and _ISSUER.search(before.rpartition("\n")[2]):
        return False
    spoken_of = _last_spoken_of(before, fund_name)
    return spoken_of == "this" if spoken_of else unless_said


def _last_spoken_of(before: str, fund_name: str) -> str | None:
    text = _TITLE.sub("", before)
    own_name = ".?".join(map(re.escape, normalise(fund_name)))
    ends = [each.end() for pattern in (_THIS_FUND, re.compile(own_name, re.S)) for each in pattern.finditer(text)]
    if _ANOTHER.search(text, max(ends, default=0)):
        return "another"
    return "this" if ends else None


def _alias(label: re.Match[str], value: _Value, view: NormalisedText, passage: Passage, fund_name: str) -> Alias | None:
    is_sure = value.is_quoted or ":" in (label["link"] or "")
    text = value.text if label["code"] else short_name(value.text, fund_name, is_sure=is_sure)
    if not text:
        return None
    start, end = view.original_span(label.start(), value.end)
    page = next((place.page for place in reversed(passage.places) if place.offset <= start), None)
    quote = passage.text[start:end]
    return Alias(kind=_kind(label), name=text, share_class=value.share_class, found_in="text", quote=quote, page=page)
