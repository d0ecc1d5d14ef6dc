"""Gives each limit of a sentence its formula.

Every word of the sentence belongs to a limit, or is a remark on its limits. A limit's own words must all be understood.
So must a remark that may bear on it: an exception, a case, or a way of counting.
"""

from collections.abc import Iterator
from dataclasses import replace

from extractor.extract.limits.bases import with_frame
from extractor.extract.limits.figures import Bounded
from extractor.extract.limits.formula.circumstances import Circumstance, find_circumstances
from extractor.extract.limits.formula.leaning import (
    Draft,
    implies_its_kind,
    is_unnamed,
    lean,
    whole_from,
    with_size_of_held_funds,
)
from extractor.extract.limits.formula.lists import Gloss, Parts, narrowed, read_list
from extractor.extract.limits.formula.remarks import Remarks, read_remarks, without_idle_remarks
from extractor.extract.limits.formula.settling import apply_glosses, find_scope, read_base, settled
from extractor.extract.limits.formula.surroundings import Surroundings, words_in
from extractor.extract.limits.formula.timing import in_force
from extractor.extract.limits.formula.tokens import tokens_of
from extractor.language.tagging.sentence import Sentence, Span
from extractor.model import Holdings, Measure
from extractor.vocabulary import shape, words
from extractor.vocabulary.holdings import OWN_SIZES, TOTALS, in_order

_CLOSES_A_BOUND = shape(
    r"(?:级别?|\(均?不?[含包][^()]{0,12}\)|(?:及|{or})?以上|{at_most_after}|之间|为下限|的?(?:区间|范围)(?:之?内)?|内|{or}相当于[^,]{2,12})*",
    "(含)以上",
)
_IS_A_PART = shape(r"(?:^|[,;(])(?:{but}|且|而)?其中", "其中")
_THAT_FUND = shape(r"该|被投资|所投资?|标的基金|其", "该基金")
_WHOLE_CAPITAL = shape(r"总股本|股本|股份总数", "该公司总股本")
_BLANK = "\0"
UNPAIRED = words("respectively")[0]
"""Stays unread on limits whose figures could not be paired off with their holdings."""


class Composer:
    """Takes the sentences of one agreement in reading order."""

    def __init__(self, surroundings: Surroundings) -> None:
        self._around = surroundings
        self._last: dict[Sentence, Draft] = {}
        self._standing: dict[str, Gloss] = {}
        """By term, the glosses that 下同 makes hold from there on."""

    def compose(self, sentence: Sentence, limits: list[Bounded]) -> Iterator[list[Measure]]:
        """For each limit, a formula for each of its ends."""
        whole_text = words_in(sentence)
        circumstances = [
            each for each in find_circumstances(whole_text) if not any(_holds(each, one) for one in limits)
        ]
        whole_text = _blanked(whole_text, *((each.start, each.end) for each in circumstances))
        text = _blanked(whole_text, *(span for limit in limits for span in _spans_of_bound(whole_text, limit)))
        scopes = [find_scope(text, each.figure.start if each.measured.scope != "fund" else 0) for each in limits]
        text = _blanked(text, *(span for span, _ in scopes))
        ends = [0, *(offset for limit in limits for offset in limit.reach), len(text)]
        gaps = [_left(text[start:end]) for start, end in zip(ends[::2], ends[1::2], strict=True)]
        remarks = [read_remarks(gap) for gap in gaps]
        later, later_lifts = self._around.remarks_after(sentence)
        for at, limit in enumerate(limits):
            own_words = _left(text[limit.reach[0] : limit.reach[1]])
            draft = self._draft(
                sentence,
                limit,
                own_words,
                remarks[: at + 1],
                is_a_part=bool(_IS_A_PART.search(gaps[at][-6:] + own_words[:3])),
            )
            draft.base = self._base(sentence, whole_text, limit, draft.parts)
            self._last[sentence] = draft
            parts, base = _copy(draft.parts), draft.base and _copy(draft.base)
            _add_remarks(parts, remarks[: at + 1], [*remarks[at + 1 :], *later], is_last=limit.is_last)
            parts.unread += self._around.cases(sentence)
            glosses = [
                *parts.glosses,
                *(base.glosses if base else ()),
                *self._glosses_for(sentence, [*remarks, *later]),
            ]
            for each in filter(None, (parts, base)):
                apply_glosses(each, glosses)
            self._standing.update(
                {each.term: each for each in glosses if each.stands}
            )
            measure = settled(parts, limit.figure.kind, base, limit.measured.scope, scopes[at][1])
            measure = _of_issuers(measure) if any(each.rates_issuers for each in (*remarks, *later)) else measure
            settings = self._around.settings(sentence)
            yield [
                replace(
                    measure,
                    when=in_order((*measure.when, *in_force(limit, end[0], limits[0].figure.start, settings, circumstances, later_lifts))),
                )
                for end in limit.ends
            ]

    def _earlier(self, sentence: Sentence) -> Draft | None:
        """The limit before, in this sentence or in the one before it."""
        previous = (
            sentence.previous if sentence.previous and sentence.previous.paragraph == sentence.paragraph else None
        )
        return self._last.get(sentence) or (self._last.get(previous) if previous else None)

    def _draft(self, sentence: Sentence, limit: Bounded, own: str, before: list[Remarks], *, is_a_part: bool) -> Draft:
        earlier = self._earlier(sentence)
        if limit.pairing and limit.pairing[0] and earlier and earlier.unpaired:
            return _paired(replace(earlier, parts=earlier.unpaired), limit)
        parts = read_list(tokens_of(without_idle_remarks(own)))
        whole = self._whole(sentence, parts, before, earlier, is_a_part=is_a_part)
        if limit.figure.kind == "money":
            with_size_of_held_funds(parts, _topic(before[-1]) or (earlier.parts if earlier else None))
        if whole:
            lean(parts, whole)
        if not set(parts.quantities) - {"value"} and (before[-1].is_nominal or not before[-1].said.added):
            parts.quantities += before[-1].said.quantities
        parts.per = parts.per or before[-1].said.per
        return _paired(Draft(parts, whole=whole), limit)

    def _whole(
        self, sentence: Sentence, parts: Parts, before: list[Remarks], earlier: Draft | None, *, is_a_part: bool
    ) -> Parts | None:
        """What the limit's own words are said within."""
        needs_one = is_unnamed(parts) or parts.points_back or is_a_part
        topic = _topic(before[-1])
        is_described = topic is not None and is_unnamed(topic)
        if topic and not is_described:
            return topic if needs_one or before[-1].is_nominal else None
        if topic:  # 具有托管资格的，不得超过…
            parts.added = narrowed(parts.added, topic.added)
            parts.unread += topic.unread
        if not (needs_one or is_unnamed(parts)):
            return None
        parts.unread += before[-1].unknown
        if earlier:
            return whole_from(earlier, parts, is_a_part=is_a_part)
        return None if implies_its_kind(parts) else self._around.topic_before(sentence)

    def _base(self, sentence: Sentence, text: str, limit: Bounded, parts: Parts) -> Parts | None:
        if limit.figure.kind not in ("percent", "multiple"):
            return None
        earlier = self._earlier(sentence)
        if not limit.base_span:
            implied = [Holdings("nav")] if [each.kind for each in parts.added] == ["total_assets"] else []
            return (earlier and earlier.base) or self._around.base_before(sentence) or Parts(added=implied)
        closing = _CLOSES_A_BOUND.match(text, limit.base_span[0]) if limit.base_span[0] == limit.figure.end else None
        base_words = _left(text[closing.end() if closing else limit.base_span[0] : limit.base_span[1]])
        if kind := _own_size(limit, parts, base_words):
            unread = [token.words for token in tokens_of(base_words) if token.role == "unknown"]
            narrowing = {c for token in tokens_of(base_words) for c in token.criteria if c.subject == "restriction"}
            counted = {criterion for each in parts.added for criterion in each.criteria}
            unread += _WHOLE_CAPITAL.findall(base_words) if any(each.value == "tradable" for each in counted) else []
            parts.added = [Holdings(each.kind, (*each.criteria, *narrowing)) for each in parts.added]
            return Parts(added=[Holdings(kind)], unread=unread)
        base = read_base(tokens_of(base_words))
        if base.points_back and not {each.kind for each in base.added} & TOTALS:
            whole = earlier.whole or earlier.parts if earlier else self._around.topic_before(sentence)
            lean(base, Parts(added=whole.added, left_out=whole.left_out, unread=whole.unread))
        return base

    def _glosses_for(self, sentence: Sentence, remarks: list[Remarks]) -> list[Gloss]:
        own = [gloss for each in remarks for gloss in each.said.glosses]
        standing = [*self._around.glosses(sentence), *self._standing.values()]
        return own + [gloss for gloss in standing if gloss not in own]


def _topic(remarks: Remarks) -> Parts | None:
    said = remarks.said
    return (
        Parts(added=said.added, quantities=said.quantities, per=said.per, unread=remarks.doubts) if said.added else None
    )


def _own_size(limit: Bounded, parts: Parts, base_words: str) -> str | None:
    if limit.base == "nav" and parts.per in ("held_fund", "bank", "issuer") and _THAT_FUND.match(base_words):
        is_this_fund = parts.per != "held_fund" and base_words.startswith("该基金")
        return None if is_this_fund else "issuer_net_assets"
    is_only_a_size = limit.base == "issue" and not parts.per and limit.base_span and not _THAT_FUND.match(base_words)
    return (
        limit.base
        if limit.base in OWN_SIZES and not (is_only_a_size and read_list(tokens_of(base_words)).added)
        else None
    )


def _add_remarks(parts: Parts, before: list[Remarks], after: list[Remarks], *, is_last: bool) -> None:
    """`before` and `after` are the remarks on either side of the limit, in reading order."""
    for each in (*before, *after):
        parts.unread += each.said.unread
        parts.nets |= each.said.nets
    parts.unread += before[-1].subject_doubts
    parts.when += before[-1].said.when
    parts.left_out += [*before[0].said.left_out, *(out for each in before for out in each.left_out_ahead)]
    parts.left_out += [out for each in after for out in each.said.left_out]
    parts.netted += before[-1].said.netted
    parts.added += [*before[-1].counted_in, *after[0].counted_in]
    for each in after if is_last else ():
        parts.unread += each.subject_doubts
        parts.left_out += each.left_out_ahead
        parts.netted += each.said.netted
        parts.added += each.counted_in


def _holds(circumstance: Circumstance, limit: Bounded) -> bool:
    return circumstance.start <= limit.figure.start < circumstance.end


def _spans_of_bound(text: str, limit: Bounded) -> Iterator[Span]:
    """The comparing words, the figure and the base: all that is not about what is counted."""
    closing = _CLOSES_A_BOUND.match(text, max([limit.figure.end, *(end for _, end in limit.others)]))
    yield from ((limit.bound.start, limit.bound.end), (limit.figure.start, limit.figure.end), *limit.others)
    if closing:
        yield closing.span()
    # In 同一机构10%以上具有投票权的证券, the words of the base are those of the holdings too.
    if limit.base_span and not (limit.base in OWN_SIZES and limit.base_span[0] == limit.figure.end):
        yield with_frame(text, limit.base_span)


def _paired(draft: Draft, limit: Bounded) -> Draft:
    if not limit.pairing:
        return draft
    (place, count), parts = limit.pairing, _copy(draft.parts)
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
    def changed(holdings: Holdings) -> Holdings:
        criteria = (replace(c, subject="issuer_rating") if c.subject == "rating" else c for c in holdings.criteria)
        return Holdings(holdings.kind, in_order(criteria))

    counted = replace(measure.counted, added=tuple(map(changed, measure.counted.added)))
    return replace(
        measure, counted=counted, quantity="issuer_rating" if measure.quantity == "rating" else measure.quantity
    )


def _copy(parts: Parts) -> Parts:
    lists = ("added", "left_out", "netted", "glosses", "quantities", "when", "unread")
    return replace(parts, **{name: getattr(parts, name).copy() for name in lists})


def _blanked(text: str, *spans: Span) -> str:
    for start, end in spans:
        text = text[:start] + _BLANK * (end - start) + text[end:]
    return text


def _left(text: str) -> str:
    return text.replace(_BLANK, "")
