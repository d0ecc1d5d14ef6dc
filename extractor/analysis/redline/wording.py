"""A difference is substance unless the vocabulary, or a rule here, knows it to be only wording."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache, cached_property

from extractor.analysis.redline.marking import Edit, find_edits
from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.analysis.redline.spelling import NUMERAL, Spelling, Token, any_of, plain_spelling
from extractor.language.tagging.quantities import Quantity, find_quantities
from extractor.text.normalise import NormalisedText, normalise
from extractor.text.numerals import format_number, parse_number
from extractor.vocabulary import entries, shape
from extractor.vocabulary.shapes import compiled

_FULL_SENTENCE = re.compile("[^。\n]+。?")
_NUMERAL = re.compile(NUMERAL)
_REACHES = shape("{reaches_over_stops}", "但另有约定的除外")
_OWN_SUBJECT = shape("{parties.manager}|{parties.custodian}|{party_pronouns.both}", "基金托管人应复核")
_IN_POINTS = shape("百分点", "两个百分点")
# The keys of tokens, in which 。 is a point.
_STOPS = {".", ";"}
_LONGEST_SUBJECT = 12


def differ_only_in_wording(old: str, new: str) -> bool:
    """Whether two sentences are known to mean the same. Identical ones do."""
    return not edits_of_substance(old, new, plain_spelling())


def edits_of_substance(
    old: str, new: str, spelling: Spelling, atoms: Sequence[Mapping[Span, str]] = ({}, {})
) -> list[Edit]:
    """`atoms` are as in `Spelling.tokens`, for each side."""
    edits = find_edits(_meanings(old, spelling.tokens(old, atoms[0])), _meanings(new, spelling.tokens(new, atoms[1])))
    sentences = _Sentences(old, new)
    return [edit for edit in edits if not (sentences.is_harmless_stop(edit) or sentences.is_rephrasing(edit))]


def meaning_of(text: str) -> str:
    """Equal for texts that differ only in the vocabulary's equivalents."""
    return "\n".join(token.key for token in _meanings(text, plain_spelling().tokens(text)))


def _meanings(text: str, tokens: list[Token]) -> list[Token]:
    """With one key for all the ways to say a thing, and without the words that say nothing."""
    view = NormalisedText(text.replace("\n", " "))
    figures = ((each.start, each.end, key) for each in find_quantities(view.text) if (key := _figure(each, view.text)))
    for known in (figures, _equivalents(view.text)):
        tokens = _replaced(tokens, [(*view.original_span(start, end), key) for start, end, key in known])
    return _closed(list(_conditions_at_their_ends(map(_number, tokens))))


def _figure(figure: Quantity, text: str) -> str | None:
    """None where the reading forgets something: that a range leaves out an end, or that a day is a day of dealing."""
    if figure.low is not None or _IN_POINTS.search(text, figure.start, figure.end):
        return None
    value, unit = figure.value, figure.unit
    if isinstance(value, Decimal) and unit == "year":
        value, unit = value * 12, "month"
    if figure.kind in ("duration", "t_plus") and unit != "month":
        return None
    return f"{format_number(value) if isinstance(value, Decimal) else value} {unit}"


def _equivalents(text: str) -> Iterator[tuple[int, int, str]]:
    pattern, words = _any_equivalent()
    for match in pattern.finditer(text):
        entry = entries("equivalents")[match.lastgroup or words[match[0]]]
        yield *match.span(), "" if entry.group == "idle" else f"={entry.id}"


def _replaced(tokens: list[Token], known: list[tuple[int, int, str]]) -> list[Token]:
    """Only whole tokens give way, so that the 应 of 不应 is not taken for a word."""
    firsts = {token.start: rank for rank, token in enumerate(tokens)}
    lasts = {token.end: rank for rank, token in enumerate(tokens)}
    result: list[Token] = []
    done = 0
    for start, end, key in known:
        if start in firsts and end in lasts:
            result += [*tokens[done : firsts[start]], *([Token(key, start, end)] if key else [])]
            done = lasts[end] + 1
    return result + tokens[done:]


def _number(token: Token) -> Token:
    """Digits stay as they are: 3.10 may be a clause's number, and 01 a part of an account's."""
    value = parse_number(token.key) if not token.key.isascii() and _NUMERAL.fullmatch(token.key) else None
    return token if value is None else token._replace(key=format_number(value))


def _conditions_at_their_ends(tokens: Iterator[Token]) -> Iterator[Token]:
    """如发现差错， is 发现差错的，"""
    phrase: list[Token] = []
    for token in tokens:
        phrase.append(token)
        if token.key in (",", "=if_so"):
            plain = [each for each in phrase[:-1] if each.key != "=if"]
            is_opened = len(plain) == len(phrase) - 2 and _opens_its_phrase(phrase)
            yield from (*plain, token._replace(key="=if_so")) if is_opened else phrase
            phrase = []
        elif token.key in _STOPS:
            yield from phrase
            phrase = []
    yield from phrase


def _opens_its_phrase(phrase: list[Token]) -> bool:
    """Only its subject may stand before the 如."""
    return phrase[0].key == "=if" or (phrase[1].key == "=if" and phrase[0].key in ("=manager", "=custodian"))


def _closed(tokens: list[Token]) -> list[Token]:
    """A paragraph ends alike with a full stop, a semicolon or nothing."""
    if not tokens:
        return tokens
    last = tokens[-1]
    if last.key in _STOPS:
        return [*tokens[:-1], last._replace(key=".")]
    return [*tokens, Token(".", last.end, last.end)]


class _Sentence:
    def __init__(self, found: re.Match[str]) -> None:
        self.span, self._text = found.span(), normalise(found[0])

    @cached_property
    def reaches_over_stops(self) -> bool:
        return bool(_REACHES.search(self._text))

    @cached_property
    def in_plain_order(self) -> str:
        text = self._text
        for pattern, plain in _rephrasings():
            text = pattern.sub(plain, text)
        return meaning_of(text)


class _Sentences:
    """What only the whole sentence around an edit can tell."""

    def __init__(self, old: str, new: str) -> None:
        self._texts = old, new
        self._indexes = [SpanIndex(map(_Sentence, _FULL_SENTENCE.finditer(text)), _span) for text in (old, new)]

    def is_harmless_stop(self, edit: Edit) -> bool:
        """One stop for another, between statements that no condition, exception or denial could join."""
        marks = {normalise(text[slice(*span)]) for text, span in zip(self._texts, edit, strict=True)}
        following = normalise(self._texts[1][edit.new[1] : edit.new[1] + _LONGEST_SUBJECT]).lstrip()
        allowed = {"。", ";", ","} if _OWN_SUBJECT.match(following) else {"。", ";"}
        return marks <= allowed and not any(each.reaches_over_stops for own in self._around(edit) for each in own)

    def is_rephrasing(self, edit: Edit) -> bool:
        old, new = self._around(edit)
        return len(old) == len(new) and all(
            one.in_plain_order == other.in_plain_order for one, other in zip(old, new, strict=True)
        )

    def _around(self, edit: Edit) -> list[list[_Sentence]]:
        return [index.touching(span) for index, span in zip(self._indexes, edit, strict=True)]


def _span(sentence: _Sentence) -> Span:
    return sentence.span


@cache
def _rephrasings() -> list[tuple[re.Pattern[str], str]]:
    return [(compiled(pattern), entry.means) for entry in entries("rephrasings").values() for pattern in entry.patterns]


@cache
def _any_equivalent() -> tuple[re.Pattern[str], dict[str, str]]:
    """With the entry of each word. A pattern's group is named after its entry."""
    listed = entries("equivalents").values()
    words = {word: entry.id for entry in listed for word in entry.words}
    patterns = (f"(?P<{entry.id}>{'|'.join(entry.patterns)})" for entry in listed if entry.patterns)
    return re.compile("|".join((*patterns, any_of(words)))), words
