"""Plants one edit of substance at a time in a document, at the words of a fact, and reads the document afresh."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from extractor.analysis.comparison.limit_rows import row_key
from extractor.analysis.reconciliation import reconciliation_of
from extractor.extract import extract_agreement

KINDS = ("figure", "base", "condition", "exception", "cure", "fee", "scope", "dropped")


@dataclass(frozen=True)
class Edit:
    kind: str
    clause: str
    start: int
    end: int
    words: str
    row_kind: str


def possible_edits(agreement, other):
    """Those that part `agreement` from `other` on something that both state."""
    yield from _of_limits(agreement, {row_key(limit) for limit in other.limits})
    charged = {fee.kind for fee in other.fees if fee.rate}
    for fee in agreement.fees:
        if fee.rate and fee.kind in charged and re.match(r"[\d.]+", fee.focus):
            yield Edit("fee", fee.clause, fee.focus_start, fee.focus_end, f"{fee.rate * 2}%", "fee")
    uses = Counter(each.instrument for each in agreement.instruments)
    shared = {(each.instrument, each.status) for each in other.instruments}
    for each in agreement.instruments:
        if (
            uses[each.instrument] == 1
            and (each.instrument, each.status) in shared
            and each.quote.count(each.focus) == 1
        ):
            yield Edit("scope", each.clause, each.focus_start, each.focus_end, "分级基金", "scope")


def _of_limits(agreement, shared):
    uses = Counter(map(row_key, agreement.limits))
    texts = {clause.path: clause.text for clause in agreement.clauses}
    for limit in (each for each in agreement.limits if row_key(each) in shared):

        def edit(kind, start, end, words, clause=limit.clause):
            return Edit(kind, clause, start, end, words, "limit")

        before = limit.quote[: limit.focus_start - limit.start]
        if figure := re.match(r"\d+", limit.focus):
            yield edit("figure", limit.focus_start, limit.focus_start + figure.end(), str(int(figure[0]) + 3))
        if base := re.search(r"(?<!日)(?<!日基金资产)净值(?=的 ?$)", before):
            yield edit("base", limit.start + base.start(), limit.start + base.end(), "总值")
        if uses[row_key(limit)] == 1:
            yield edit("dropped", limit.start, limit.end, "")
        if limit.quote.startswith(("本基金", "基金")) and not limit.condition:
            yield edit("condition", limit.start, limit.start, "当基金规模低于3亿元时，")
        if limit.quote[limit.focus_end - limit.start :] in ("；", "。"):
            yield edit("exception", limit.focus_end, limit.focus_end, "，但经持有人大会同意的除外")
        if limit.cure_amount and (days := re.search(rf"(?<!\d){limit.cure_amount}(?= ?个)", limit.cure_text)):
            at = texts[limit.cure_clause].index(limit.cure_text)
            yield edit("cure", at + days.start(), at + days.end(), str(limit.cure_amount + 5), limit.cure_clause)


def with_edit(agreement, edit):
    clauses = (
        replace(each, text=each.text[: edit.start] + edit.words + each.text[edit.end :])
        if each.path == edit.clause
        else each
        for each in agreement.clauses
    )
    return extract_agreement(replace(agreement.document, clauses=tuple(clauses)))


def differences(agreement, other):
    """What is shown as a difference, in a form that tells one from another."""
    return {
        (row.kind, row.key, row.status, row.differs_in, row.agreement.statements, row.other.statements)
        for row in reconciliation_of(agreement, other).rows
        if row.status not in ("same", "narrower_scope")
    }


def is_found(edit, pair, side, known):
    """Whether it brings a difference of its kind that the `known` ones of the unedited pair do not hold."""
    edited = [with_edit(each, edit) if index == side else each for index, each in enumerate(pair)]
    return bool({_gist(each) for each in differences(*edited) if each[0] == edit.row_kind} - set(map(_gist, known)))


def _gist(difference):
    *head, ours, theirs = difference
    return *head, *(tuple((each.text, each.details) for each in side) for side in (ours, theirs))
