"""A sentence as the index holds it: normalised, and with each figure in one spelling, so that 十个 is 10个."""

import re
from collections.abc import Iterator
from decimal import Decimal

from extractor.store.search_index import lower_case, searchable
from extractor.text.normalise import NormalisedText
from extractor.text.numerals import format_number, parse_number
from extractor.vocabulary import shape

Span = tuple[int, int]

# A figure stands between these, so that a search for 5% finds neither 15% nor 0.5%.
OPENS, CLOSES = "⟦", "⟧"
SENTENCE = re.compile("[^。；;\n]+[。；;]?")
_DIGITS = r"[0-9]{1,20}(?:,[0-9]{3})*(?:\.[0-9]{1,20})?"
_CHINESE = "[零〇一二两三四五六七八九十][零〇一二两三四五六七八九十百千]{0,10}"
_NUMERAL = f"(?:{_DIGITS}|{_CHINESE}(?:点[零一二三四五六七八九]{{1,6}})?)"
_FIGURE = shape(
    "(?=[0-9零〇一二两三四五六七八九十百千万上中下])(?:"
    rf"(?P<whole>[百千万]|{_CHINESE})分之(?P<part>百|{_NUMERAL})"
    rf"|(?P<half>{{half_of_day}})?(?P<hour>[0-9]{{1,2}}|(?!一点(?<!午一点)){_CHINESE})"
    r"(?::(?P<minute>[0-9]{2})[点时]?|点(?![零一二三四五六七八九])(?:(?P<half_past>半)|(?P<past>[0-9]{2})分?)?)"
    rf"|(?P<digits>{_DIGITS})"
    rf"|(?<![同任每下上前统唯之逐单第])(?P<counted>{_CHINESE})(?={{counted_in}}))",
    "百分之十",
)
_PARTS = {"百": 1, "千": 10, "万": 100}
_AFTERNOON, _NOON = "下午", 12
_CLOSING_MARKS = "。;:"


def key_of(text: str) -> str:
    return _FIGURE.sub(_spelled, searchable(text)).rstrip(_CLOSING_MARKS)


def plain(key: str) -> str:
    """A piece of a key as a person would write it."""
    return key.replace(OPENS, "").replace(CLOSES, "")


def sentence_spans(text: str) -> Iterator[Span]:
    return (match.span() for match in SENTENCE.finditer(text))


class KeyedText:
    """Finds pieces of a text's key in the text itself."""

    def __init__(self, text: str) -> None:
        self._view = NormalisedText(text.replace("\n", " "))
        normalised = lower_case(self._view.text)
        done = 0
        self._origins: list[Span] = []
        for match in _FIGURE.finditer(normalised):
            spelled = _spelled(match)
            self._origins += [*((at, at + 1) for at in range(done, match.start())), *[match.span()] * len(spelled)]
            done = match.end()
        self._origins += ((at, at + 1) for at in range(done, len(normalised)))
        self.key = _FIGURE.sub(_spelled, normalised)

    def spans(self, word: str) -> list[Span]:
        return [
            self._view.original_span(self._origins[match.start()][0], self._origins[match.end() - 1][1])
            for match in re.finditer(re.escape(word), self.key)
        ]


def _spelled(match: re.Match[str]) -> str:
    if match["hour"]:
        return _clock(match)
    value = parse_number(match["part"] or match["digits"] or match["counted"])
    if value is None:
        return match[0]
    if match["whole"] in _PARTS:
        return f"{_figure(value / _PARTS[match['whole']])}%"
    if match["whole"]:
        whole = parse_number(match["whole"])
        return match[0] if whole is None else f"{_figure(value)}/{_figure(whole)}"
    return _figure(value)


def _clock(match: re.Match[str]) -> str:
    hour = parse_number(match["hour"])
    if hour is None:
        return match[0]
    hour += _NOON if match["half"] == _AFTERNOON and hour < _NOON else 0
    minute = match["minute"] or match["past"] or ("30" if match["half_past"] else "00")
    return f"{OPENS}{hour}:{minute}{CLOSES}"


def _figure(value: Decimal) -> str:
    return f"{OPENS}{format_number(value)}{CLOSES}"
