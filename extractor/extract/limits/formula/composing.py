"""Gives each limit of a sentence its formula.

Every word of the sentence belongs to a limit, or is a remark on its limits. A limit's own words must all be understood.
So must a remark that may bear on it: an exception, a case, or a way of counting.
"""

from collections.abc import Iterator
from dataclasses import replace

from extractor.extract.limits.figures import Bounded
from extractor.extract.limits.formula.division import Share, divide
from extractor.extract.limits.formula.leaning import (
    Draft,
    by_issuer,
    each_for,
    for_a_figure,
    implies_its_kind,
    is_unnamed,
    lean,
    whole_from,
    with_size_of_held_funds,
)
from extractor.extract.limits.formula.lists import read_list
from extractor.extract.limits.formula.parts import GENERAL, UNNAMED, Gloss, Parts, narrowed
from extractor.extract.limits.formula.remarks import Remarks, plainly, read_remarks
from extractor.extract.limits.formula.settling import apply_glosses, read_base, settled
from extractor.extract.limits.formula.surroundings import Surroundings
from extractor.extract.limits.formula.timing import Timing
from extractor.extract.limits.formula.tokens import tokens_of
from extractor.extract.limits.formula.turns import afterthoughts
from extractor.language.tagging.sentence import Sentence
from extractor.model import Holdings, Measure
from extractor.vocabulary import shape, words
from extractor.vocabulary.holdings import OWN_SIZES, TOTALS, in_order, is_within

_THAT_MARKET = shape(r"(?:该|此|{just_named})市场", "在该市场")
_THAT_FUND = shape(r"该|被投资|所投资?|标的基金|其(?!所?持)", "该基金")
_APART = "分别计算"
_LISTINGS_APART = shape(
    r"(?:A股|境内|内地)[^,;。]{0,10}(?:H股|港股|香港|境外)[^,;。]{0,10}(?:分别|分开|不予?合并)计", "A股与H股分别计算"
)
_WHOLE_CAPITAL = shape(r"总股本|股本|股份总数", "该公司总股本")
UNPAIRED = words("respectively")[0]
"""Stays unread on limits whose figures could not be paired off with their holdings."""


class Composer:
    """Takes the sentences of one agreement in reading order."""

    def __init__(self, surroundings: Surroundings) -> None:
        self._around = surroundings
        self._last: dict[Sentence, Draft] = {}
        self._latest_base: Parts | None = None
        self._standing: dict[str, Gloss] = {}
        """By term, the glosses that 下同 makes hold from there on."""

    def compose(self, sentence: Sentence, limits: list[Bounded]) -> Iterator[list[Measure]]:
        """For each limit, a formula for each of its ends."""
        division = divide(sentence, limits)
        remarks = [read_remarks(self._around.spelled_out(sentence, gap)) for gap in division.gaps]
        later, later_lifts = self._around.remarks_after(sentence)
        timing = Timing(self._around.settings(sentence), division.circumstances, later_lifts, limits[0].figure.start)
        glosses = [gloss for each in (*remarks, *later) for gloss in each.said.glosses]
        glosses += [gloss for gloss in self._around.glosses(sentence) if gloss not in glosses]
        cases, rates_issuers = self._around.cases(sentence), any(each.rates_issuers for each in (*remarks, *later))
        for at, (limit, share) in enumerate(zip(limits, division.shares, strict=True), 1):
            draft = self._draft(sentence, limit, share, remarks[at - 1])
            draft.base = self._base(sentence, limit, share.base, draft)
            self._last[sentence], self._latest_base = draft, draft.base or self._latest_base
            parts, base = draft.parts.copy(), draft.base and draft.base.copy()
            if base and share.is_within_base:
                lean(parts, Parts(added=base.added, left_out=base.left_out))
            _add_remarks(parts, remarks[:at], [*remarks[at:], *later], is_last=limit.is_last)
            parts.unread += cases
            self._explain(parts, base, glosses)
            measure = settled(parts, limit.figure.kind, base, limit.measured.scope, share.pool)
            measure = _of_issuers(measure) if rates_issuers else measure
            times = (timing.in_force(limit, comparator) for comparator, _ in limit.ends)
            yield [replace(measure, when=in_order((*measure.when, *each))) for each in times]

    def _explain(self, parts: Parts, base: Parts | None, near: list[Gloss]) -> None:
        glosses = [*parts.glosses, *(base.glosses if base else ()), *near]
        glosses += [gloss for gloss in self._standing.values() if gloss not in glosses]
        for each in filter(None, (parts, base)):
            apply_glosses(each, glosses)
        self._standing.update({each.term: each for each in glosses if each.stands})

    def _earlier(self, sentence: Sentence) -> Draft | None:
        """The limit before, in this sentence or in the one before it."""
        previous = (
            sentence.previous if sentence.previous and sentence.previous.paragraph == sentence.paragraph else None
        )
        return self._last.get(sentence) or (self._last.get(previous) if previous else None)

    def _draft(self, sentence: Sentence, limit: Bounded, share: Share, before: Remarks) -> Draft:
        earlier = self._earlier(sentence)
        if limit.pairing and limit.pairing[0] and earlier and earlier.unpaired:
            return _paired(replace(earlier, parts=earlier.unpaired), limit)
        parts = read_list(tokens_of(plainly(self._around.with_terms(sentence, share.counted))))
        whole = self._whole(sentence, parts, before, earlier, is_a_part=share.is_a_part)
        if limit.figure.kind == "percent" and _looks_through(parts, before, share.counted):
            parts.unread.append(share.counted)
        parts.unread += afterthoughts(tokens_of(plainly(share.trailing))) if limit.figure.kind == "percent" else []
        if limit.figure.kind == "money":
            with_size_of_held_funds(
                parts, _topic(before) or (earlier.parts if earlier else self._around.topic_before(sentence))
            )
        if whole and earlier and share.is_a_total and not (parts.added or parts.points_back or share.is_a_part):
            whole = replace(whole, per=before.said.per)  # 单只不得超过…，合计不得超过…
        if whole:
            lean(parts, for_a_figure(whole, limit.figure.kind, parts))
        if [each.kind for each in parts.added] == ["security"]:
            lean(parts, self._around.securities_headed(sentence))
        if _THAT_MARKET.search(sentence.text, 0, limit.figure.start):
            _in_the_same_market(parts, sentence)
        if not set(parts.quantities) - {"value"} and (before.is_nominal or not before.said.added):
            parts.quantities += before.said.quantities
        parts.per = each_for(parts, parts.per or before.said.per, is_each=share.is_each and not limit.pairing)
        if _LISTINGS_APART.search(sentence.text):
            _by_listing(parts)
        parts.netted += before.said.netted
        parts.nets |= before.said.nets
        return _paired(Draft(parts, whole=whole), limit)

    def _whole(
        self, sentence: Sentence, parts: Parts, before: Remarks, earlier: Draft | None, *, is_a_part: bool
    ) -> Parts | None:
        """What the limit's own words are said within."""
        needs_one = is_unnamed(parts) or parts.points_back or is_a_part
        topic = _topic(before)
        is_described = topic is not None and is_unnamed(topic)
        if topic and not is_described:
            return topic if needs_one or before.is_nominal else None
        if topic and before.is_nominal:  # 具有托管资格的，不得超过…
            parts.added = narrowed(parts.added, topic.added)
            parts.unread += topic.unread
        if not (needs_one or is_unnamed(parts)):
            return None
        parts.unread += before.unknown
        if earlier:
            return whole_from(earlier, parts, is_a_part=is_a_part)
        return None if implies_its_kind(parts) else self._around.topic_before(sentence)

    def _base(self, sentence: Sentence, limit: Bounded, base_words: str | None, draft: Draft) -> Parts | None:
        if limit.figure.kind not in ("percent", "multiple"):
            return None
        earlier, parts = self._earlier(sentence), draft.parts
        if base_words is None:
            implied = [Holdings("nav")] if [each.kind for each in parts.added] == ["total_assets"] else []
            return (earlier and earlier.base) or self._around.base_before(sentence) or Parts(added=implied)
        if kind := _own_size(limit, parts, base_words):
            return _of_own_size(kind, base_words, parts)
        base = read_base(tokens_of(plainly(self._around.with_terms(sentence, base_words))))
        if base.points_back and not base.added and self._latest_base:
            return self._latest_base  # 前述总市值
        if base.points_back and not {each.kind for each in base.added} & TOTALS:
            whole = earlier.whole or earlier.parts if earlier else draft.whole or self._around.topic_before(sentence)
            lean(base, Parts(added=whole.added, left_out=whole.left_out, unread=whole.unread))
            base.unread += [base_words] * (not whole.added and is_unnamed(base))
        return base


def _topic(remarks: Remarks) -> Parts | None:
    said = remarks.said
    return (
        Parts(added=said.added, quantities=said.quantities, per=said.per, unread=remarks.doubts) if said.added else None
    )


def _looks_through(parts: Parts, before: Remarks, own_words: str) -> bool:
    """The stocks of a fund that is held are that fund's, and no holding of this one."""
    is_about_funds = before.is_nominal and all(is_within(each.kind, "fund_units") for each in before.said.added)
    is_theirs = before.said.per == "held_fund" or bool(_THAT_FUND.match(own_words))
    own = {each.kind for each in parts.added} - {UNNAMED, *GENERAL, *TOTALS}
    return is_about_funds and is_theirs and any(not is_within(kind, "fund_units") for kind in own)


def _by_listing(parts: Parts) -> None:
    """If a company's A shares and H shares count apart, each issuer of stocks is each stock."""
    if parts.per == "issuer" and all(each.kind == "stock" for each in parts.added):
        parts.per = "security"
    elif parts.per == "issuer":
        parts.unread.append(_APART)


def _in_the_same_market(parts: Parts, sentence: Sentence) -> None:
    texts = (each.text for each in (sentence.previous, sentence) if each)
    markets = {c for text in texts for token in tokens_of(text) for c in token.criteria if c.subject == "market"}
    parts.added = [Holdings(each.kind, (*each.criteria, *markets)) for each in parts.added]
    parts.unread += ["该市场"] * (len(markets) != 1)


def _own_size(limit: Bounded, parts: Parts, base_words: str) -> str | None:
    if limit.base == "nav" and parts.per in ("held_fund", "bank", "issuer") and _THAT_FUND.match(base_words):
        is_this_fund = parts.per != "held_fund" and base_words.startswith("该基金")
        return None if is_this_fund else "issuer_net_assets"
    is_only_a_size = (
        limit.base in ("issue", "holding") and not parts.per and limit.base_span and not _THAT_FUND.match(base_words)
    )
    return (
        limit.base
        if limit.base in OWN_SIZES and not (is_only_a_size and read_list(tokens_of(base_words)).added)
        else None
    )


def _of_own_size(kind: str, base_words: str, parts: Parts) -> Parts:
    """What narrows the base narrows the holdings too: tradable shares are set against tradable shares."""
    tokens = tokens_of(base_words)
    unread = [token.words for token in tokens if token.role == "unknown"]
    if any(criterion.value == "tradable" for each in parts.added for criterion in each.criteria):
        unread += _WHOLE_CAPITAL.findall(base_words)
    narrowing = [criterion for token in tokens for criterion in token.criteria if criterion.subject == "restriction"]
    parts.added = [Holdings(each.kind, (*each.criteria, *narrowing)) for each in parts.added]
    return Parts(added=[Holdings(kind)], unread=unread)


def _add_remarks(parts: Parts, before: list[Remarks], after: list[Remarks], *, is_last: bool) -> None:
    """`before` and `after` are the remarks on either side of the limit, in reading order."""
    for each in (*before, *after):
        parts.unread += each.said.unread
        parts.nets |= each.said.nets
    parts.unread += before[-1].subject_doubts
    parts.when += before[-1].said.when
    parts.left_out += [*before[0].said.left_out, *(out for each in before for out in each.left_out_ahead)]
    parts.left_out += [out for each in after for out in each.said.left_out]
    parts.added += [*before[-1].counted_in, *after[0].counted_in]
    for each in after if is_last else ():
        parts.unread += each.subject_doubts
        parts.left_out += each.left_out_ahead
        parts.netted += each.said.netted
        parts.added += each.counted_in


def _paired(draft: Draft, limit: Bounded) -> Draft:
    if not limit.pairing:
        return draft
    (place, count), parts = limit.pairing, draft.parts.copy()
    parts.per = None if parts.per == "kind" else parts.per
    quantities = [each for each in parts.quantities if each != "value"]
    by_phase = limit.measured.period is not None
    if len(parts.added) == count and not by_phase:
        parts.added = [parts.added[place]]
    elif len(quantities) == count and not by_phase:
        parts.quantities = [quantities[place]]
    elif not by_phase:
        parts.unread.append(UNPAIRED)
    return replace(draft, parts=parts, unpaired=draft.parts)


def _of_issuers(measure: Measure) -> Measure:
    counted = replace(measure.counted, added=tuple(map(by_issuer, measure.counted.added)))
    return replace(
        measure, counted=counted, quantity="issuer_rating" if measure.quantity == "rating" else measure.quantity
    )
