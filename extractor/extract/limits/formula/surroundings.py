"""What other sentences say of a limit: its lead-ins, and the provisos and glosses near it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from extractor.extract.limits.bases import framed_base, with_frame
from extractor.extract.limits.formula.circumstances import Circumstance, find_circumstances
from extractor.extract.limits.formula.parts import UNNAMED, Gloss, Parts
from extractor.extract.limits.formula.remarks import Remarks, read_remarks
from extractor.extract.limits.formula.settling import read_base
from extractor.extract.limits.formula.tokens import roles_in, tokens_of
from extractor.language.tagging.recipes import patterns_of
from extractor.language.tagging.sentence import Sentence
from extractor.vocabulary import label, shape
from extractor.vocabulary.holdings import is_within

_MAY_GLOSS = shape(
    r"{formula_words.including}|{formula_words.meaning}|{formula_words.without}|计入", "现金不包括保证金"
)
_IS_A_CURE = shape(r"{passive_breach}|{mending}|{selling}|{grace}|{opens_cure}", "因市场波动")
_OTHERWISE = shape(
    r"在?(?:除此[以之]外的?|(?:除?{just_named}期间[以之]外的?))?{other_times}|除(?:此|{just_named}期间)[以之]?外",
    "其余时间",
)
_OPENS_WITH_A_CASE = shape(
    r"(?:当|一旦|{if})[^,:;]{4,80}(?=,)|(?:在|自)[^,:;]{2,40}(?:时|后|前|期间|起)(?=,)", "当基金规模较小时,"
)
_ONE_OF_THE_TESTS = r"(?:至少)?(?:满足|符合){following}[^,:;]{0,8}(?:标准|条件)(?:之一|中的?任[何意]?一[项条个])?"
_PASSES_A_TEST = shape(
    rf"{_ONE_OF_THE_TESTS}的{{holdings.mixed_fund}}"
    rf"|(?P<term>(?:{{just_named}}|计入[^,]{{2,10}}的)?{{holdings.mixed_fund}})(?:{{must}}|需|{{means}}|指)?{_ONE_OF_THE_TESTS}",
    "至少满足以下一条标准的混合型基金",
)
_STOCK_SHARE = shape(r"(?:基金合同|季度|季报|定期报告)[^;%]*股票[^;%]*?([0-9]+%)", "基金合同约定股票比例不低于60%")
_COINS = shape(
    r"(?:(?:本[项条款]|本协议|本基金|此处|这里)?所[称指]的?|{just_named}|其中,?|^)“?(?P<term>[^,:;。()“”]{2,12}?)”?,?"
    r"(?:是指|系指|仅指|指的是|指|仅包括|包括)(?P<meaning>(?:(?!,本基金)[^;。%()]|\([^()%]*\)){2,120})(?=[;。)]|,本基金|$)",
    "本项所称高流动性资产是指现金和国债",
)
_HEADING = re.compile(r"[^:%]{2,30}(?=:)")
_ANY_ASSET = label("holdings", "asset", "zh")
_NEAR = 6
"""How many sentences away a proviso or a topic is looked for."""


class Surroundings:
    def __init__(self, sentences: Sequence[Sentence], with_limits: Collection[Sentence]) -> None:
        self._with_limits = with_limits
        self._sentences = sentences
        self._places = {sentence: at for at, sentence in enumerate(sentences)}
        self.following = {sentence.previous: sentence for sentence in sentences}
        self._by_clause: dict[str, list[Sentence]] = defaultdict(list)
        for sentence in sentences:
            self._by_clause[sentence.clause.path].append(sentence)
        self._glosses: dict[str, list[Gloss]] = {}
        self._coined: dict[str, list[re.Match[str]]] = {}

    def with_terms(self, sentence: Sentence, text: str) -> str:
        """A term that the clause coins is replaced by its definition, which is then no remark."""
        path = sentence.clause.path
        if path not in self._coined:
            found = (each for one in self._by_clause[path] for each in _COINS.finditer(one.text))
            self._coined[path] = [each for each in found if _is_coined(each["term"])][:_NEAR]
        for coined in self._coined[path]:
            text = text.replace(coined[0], "").replace(coined["term"], f"{_ANY_ASSET}(指{coined['meaning']})")
        return text

    def securities_headed(self, sentence: Sentence) -> Parts:
        """Under a heading about one kind of security, a bare 证券 is of that kind."""
        above = (each.text for each in (sentence, sentence.run_start, sentence.lead_in) if each and ":" in each.text)
        heading = _HEADING.match(next(above, ""))
        remarks = read_remarks(heading[0] if heading else "", are_apart=True)
        is_about_one = len(remarks.said.added) == 1 and is_within(remarks.said.added[0].kind, "security")
        return Parts(added=remarks.said.added, unread=remarks.doubts) if is_about_one else Parts()

    def spelled_out(self, sentence: Sentence, text: str) -> str:
        """Mixed funds that pass one of the tests below are those with the share of stocks that these all ask for."""
        text = self.with_terms(sentence, text)
        tested = _PASSES_A_TEST.search(text)
        if not tested:
            return text
        at = self._places[sentence]
        tests = [text[tested.end() :], *(each.text for each in self._sentences[at + 1 : at + 4])]
        shares = {share for each in tests for share in _STOCK_SHARE.findall(each)}
        if len(shares) != 1:
            return text
        term = "混合型基金是指" if tested["term"] else ""
        return f"{text[: tested.start()]}{term}股票资产占比不低于{shares.pop()}的混合型基金"

    def remarks_after(self, sentence: Sentence) -> tuple[list[Remarks], list[Circumstance]]:
        """Of the sentences that follow in its paragraph, up to the next limit: their remarks, and what they lift."""
        remarks: list[Remarks] = []
        lifts: list[Circumstance] = []
        for each in self._after(sentence):
            own = [found for found in find_circumstances(each.text) if found.lifts]
            text = self.spelled_out(each, _without(each.text, own))
            lifts += own
            said = read_remarks(text, are_apart=True)
            remarks.append(Remarks(Parts(glosses=said.said.glosses)) if _is_a_cure(text) else said)
        return remarks, lifts

    def _after(self, sentence: Sentence) -> Iterator[Sentence]:
        following: Sentence | None = sentence
        for _ in range(_NEAR):
            following = self.following.get(following)
            if not following or following.paragraph != sentence.paragraph or following in self._with_limits:
                return
            yield following

    def glosses(self, sentence: Sentence) -> list[Gloss]:
        """Those of its own clause, and of the clause that leads in to it."""
        paths = dict.fromkeys(each.clause.path for each in (sentence, *sentence.lead_ins()[:1]))
        led_in = (
            read_remarks(each.text, are_apart=True).said.asides for each in sentence.lead_ins()[:1] if each.asides
        )
        found = [gloss for path in paths for gloss in self._glosses_in(path)]
        return found + [gloss for asides in led_in for gloss in asides if not gloss.unread]

    def _glosses_in(self, path: str) -> list[Gloss]:
        if path not in self._glosses:
            spelled = (
                self.spelled_out(each, each.text) for each in self._by_clause[path] if each not in self._with_limits
            )
            texts = filter(_MAY_GLOSS.search, spelled)
            found = (gloss for text in texts for gloss in read_remarks(text, are_apart=True).said.glosses)
            latest = {(each.term, each.criteria, each.defines): each for each in found}
            self._glosses[path] = [each for each in latest.values() if each.term != "asset" or each.criteria]
        return self._glosses[path]

    def settings(self, sentence: Sentence) -> list[Circumstance]:
        """What its lead-ins, and the sentences that lead up to it, say of when it holds. The nearest come last."""
        found = [
            each
            for lead_in in reversed(sentence.lead_ins()[:2])
            for each in find_circumstances(lead_in.text)
            if lead_in.text.endswith(":")
        ]
        if opening := sentence.run_start:
            found += [c for c in find_circumstances(opening.text) if c.start <= 2 and c.criteria[0].subject != "date"]
        if sentence.previous and _OTHERWISE.match(sentence.text):
            found += [each if each.lifts else each.opposite() for each in find_circumstances(sentence.previous.text)]
        return found

    def cases(self, sentence: Sentence) -> list[str]:
        """The cases that its lead-in, or the sentence that opens its run, sets in words that were not understood."""
        texts = [each.text for each in sentence.lead_ins()[:1] if each.text.endswith(":")]
        texts += [each.text for each in filter(None, [sentence.run_start]) if _OPENS_WITH_A_CASE.match(each.text)]
        plain = (_without(text, find_circumstances(text)) for text in texts)
        cases = (_OPENS_WITH_A_CASE.match(text) for text in plain)
        return [words for case in cases if case for words in read_remarks(case[0]).said.unread]

    def topic_before(self, sentence: Sentence) -> Parts:
        """The holdings that the nearest sentence before it, or else its lead-in, is about."""
        for each in self._before(sentence):
            text = each.text.partition(":")[0]
            if base := framed_base(text, 0, len(text)):
                start, end = with_frame(text, base.span("base"))
                text = text[:start] + text[end:]
            remarks = read_remarks(_without(text, find_circumstances(text)), are_apart=True)
            if remarks.said.added and not {held.kind for held in remarks.said.added} & {UNNAMED, "asset"}:
                left_out = remarks.said.left_out + remarks.left_out_ahead
                return replace(remarks.said, left_out=left_out, unread=remarks.said.unread + remarks.doubts)
        return Parts()

    def base_before(self, sentence: Sentence) -> Parts | None:
        """Where the base is given once for a whole list or table."""
        for each in self._before(sentence):
            if base := framed_base(each.text, 0, len(each.text)):
                return read_base(tokens_of(base["base"]))
        return None

    def _before(self, sentence: Sentence) -> Iterator[Sentence]:
        previous = sentence.previous
        for _ in range(_NEAR * 4):
            if not previous:
                break
            if previous not in self._with_limits or ":" in previous.text:
                yield previous
            previous = previous.previous
        if (lead_in := sentence.lead_in) and lead_in.clause.parent is not None:
            yield lead_in
            yield from filter(None, [lead_in.previous])


def _is_coined(term: str) -> bool:
    """A noun for holdings with words that the vocabulary lacks."""
    tokens = tokens_of(term)
    return "unknown" in roles_in(tokens) and tokens[-1].role == "kind" and not {"of", "and"} & roles_in(tokens)


def _is_a_cure(text: str) -> bool:
    """A bank that must reach a rating mends no breach by it."""
    return _IS_A_CURE.search(patterns_of("idle_remarks")["eligible_bank"].sub("", text)) is not None


def _without(text: str, circumstances: Sequence[Circumstance]) -> str:
    for each in reversed(circumstances):
        text = text[: each.start] + text[each.end :]
    return text
