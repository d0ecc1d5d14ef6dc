"""What one fund says on each item that is compared."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from extractor.analysis.comparison import items, wording
from extractor.analysis.comparison.model import Item, Source, Statement
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.analysis.unread import count_unread
from extractor.model import Agreement, Clause, Deadline, Fact
from extractor.store.funds import Fund
from extractor.text.normalise import normalise
from extractor.vocabulary import Entry, Language, entries, label

FACTS_COMPARED = ("limits", "terms", "fees", "deadlines", "unread")

_FEES = {"management_fee", "custody_fee", "sales_service_fee"}
_VAGUE_WORDS = ("same_day", "immediately", "set_period", "promptly")
_SENTENCE = re.compile("[^。；;\n]+[。；;]?")

_Said = tuple[Item, Statement, str, Fact]


@dataclass(frozen=True, slots=True)
class FundReading:
    fund: Fund
    items: dict[str, Item]
    statements: dict[str, list[Statement]]
    """By the key of their item."""
    deferrals: dict[str, Source]
    """Where it leaves `limits`, or a term, to the fund contract."""
    topics: frozenset[str]


def read_fund(fund: Fund, agreement: Agreement, language: Language) -> FundReading:
    """`agreement` needs all its clauses, and the facts of `FACTS_COMPARED`."""
    clauses = {clause.path: clause for clause in agreement.clauses}
    known: dict[str, Item] = {}
    statements: dict[str, list[Statement]] = {}
    for name, statement in _profile(fund, agreement, language).items():
        known[name] = items.profile_item(name, language)
        statements[name] = [statement]
    for item, statement, kind, fact in (*_figures(agreement, language), *_deadlines(agreement, clauses, language)):
        known.setdefault(item.key, item)
        source = _source(kind, fact, clauses.get(fact.clause))
        _add(statements.setdefault(item.key, []), replace(statement, sources=(source,)), language)
    stated = {item.name for item in known.values()} | ({"limits"} if agreement.limits else set())
    deferrals = {
        entry.id: pointer
        for entry in entries("deferrals").values()
        if entry.id not in stated and (pointer := _deferral(entry, agreement.clauses))
    }
    return FundReading(fund, known, statements, deferrals, frozenset(clause.topic for clause in agreement.clauses))


def _profile(fund: Fund, agreement: Agreement, language: Language) -> dict[str, Statement]:
    not_given = phrase("not_given", language)
    traits = [label("fund_traits", trait, language) for trait in fund.traits]
    unread = count_unread(agreement.unread)
    texts = {
        "fund_type": listed([label("fund_types", fund.fund_type, language), *traits], language),
        "manager": fund.manager or not_given,
        "custodian": fund.custodian or not_given,
        "date": fund.date or not_given,
        "extent": phrase("summary" if fund.is_summary else "full_text", language),
        "unread": phrase("unread_count", language, count=unread.total),
    }
    details = {"unread": (unread.kinds_text(language),)} if unread.total else {}
    return {name: Statement(text=text, value=text, details=details.get(name, ())) for name, text in texts.items()}


def _figures(agreement: Agreement, language: Language) -> Iterator[_Said]:
    for fee in agreement.fees:
        item = items.named_item("fee", fee.kind, fee.share_class, language)
        yield item, wording.fee_statement(fee, language), "fees", fee
    # A fee that is charged is a term as well.
    charged = {(fee.kind, fee.rate) for fee in agreement.fees}
    for term in agreement.terms:
        if (term.key, term.value) not in charged:
            item = items.named_item("fee" if term.key in _FEES else "term", term.key, term.share_class, language)
            yield item, wording.term_statement(term, language), "terms", term
    for limit in agreement.limits:
        statement = wording.limit_statement(limit, language, with_condition=not items.tier(limit))
        yield items.limit_item(limit, language), statement, "limits", limit


def _deadlines(agreement: Agreement, clauses: dict[str, Clause], language: Language) -> Iterator[_Said]:
    found = [
        (name, deadline)
        for deadline in agreement.deadlines
        if deadline.kind in ("fixed", "prompt")
        and deadline.clause in clauses
        and (name := items.key_deadline(deadline, clauses[deadline.clause].topic))
    ]
    # 及时 is an answer only where nothing firmer is said.
    for name, deadline in found:
        if _vagueness(deadline) == min(_vagueness(other) for other_name, other in found if other_name == name):
            item = items.named_item("deadline", name, None, language)
            yield item, wording.deadline_statement(deadline, language), "deadlines", deadline


def _vagueness(deadline: Deadline) -> int:
    return _VAGUE_WORDS.index(deadline.word) + 1 if deadline.word in _VAGUE_WORDS else 0


def _source(kind: str, fact: Fact, clause: Clause | None) -> Source:
    return Source(
        clause=fact.clause,
        citation=clause.citation if clause else fact.clause,
        quote=fact.quote,
        page=fact.page,
        kind=kind,
        fact=fact.id,
        review=fact.review,
    )


def _add(statements: list[Statement], new: Statement, language: Language) -> None:
    """A limit that is stated twice is one statement, with the details of both places."""
    index = next((index for index, old in enumerate(statements) if _restates(old, new)), len(statements))
    if index < len(statements):
        new = _joined(statements[index], new)
    reviews = dict.fromkeys(source.review for source in new.sources if source.review)
    review_text = listed((label("review_states", review, language) for review in reviews), language)
    statements[index : index + 1] = [replace(new, review_text=review_text)]


def _restates(old: Statement, new: Statement) -> bool:
    cures_agree = old.cure == new.cure or None in (old.cure, new.cure)
    return (old.figure, old.base) == (new.figure, new.base) and cures_agree


def _joined(old: Statement, new: Statement) -> Statement:
    details = {normalise(line): line for line in (*old.details, *new.details)}
    return replace(
        old,
        cure=old.cure or new.cure,
        condition=old.condition or new.condition,
        exception=old.exception or new.exception,
        details=tuple(details.values()),
        sources=old.sources + new.sources,
    )


def _deferral(entry: Entry, clauses: tuple[Clause, ...]) -> Source | None:
    for clause in clauses:
        if clause.topic != entry.group or "合同" not in clause.text:
            continue
        for sentence in _SENTENCE.finditer(clause.text):
            text = normalise(sentence[0])
            if "基金合同" in text and "%" not in text and any(re.search(pattern, text) for pattern in entry.patterns):
                page = clause.place_at(sentence.start()).page
                return Source(clause=clause.path, citation=clause.citation, quote=sentence[0], page=page)
    return None
