"""What one fund says on each item that is compared."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from extractor.analysis.comparison import items, wording
from extractor.analysis.comparison.key_deadlines import names_of
from extractor.analysis.comparison.limit_rows import formula_for, has_tier, row_key
from extractor.analysis.comparison.mentions import Mentions
from extractor.analysis.comparison.model import Item, Source, Statement, Status
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.analysis.unread import count_unread
from extractor.model import Agreement, Clause, Deadline, DocumentKind, Fact, Measure, Position
from extractor.store.amendments import amendment_lines, amendment_text
from extractor.store.columns import members
from extractor.store.funds import Fund
from extractor.text.normalise import normalise
from extractor.vocabulary import Language, entries, label

FACTS_COMPARED = ("limits", "terms", "positions", "fees", "deadlines", "instruments", "unread")

_VAGUE_WORDS = ("same_day", "immediately", "set_period", "promptly")

_Said = tuple[Item, Statement, str, Fact]


@dataclass(frozen=True, slots=True)
class Ban:
    instrument: str
    is_outright: bool
    source: Source


@dataclass(frozen=True, slots=True)
class Reading:
    is_summary: bool
    items: dict[str, Item]
    statements: dict[str, list[Statement]]
    """By the key of their item."""
    topics: frozenset[str]
    bans: dict[str, Ban]
    """By instrument, for those that it nowhere allows."""
    mentions: Mentions
    formulas: dict[str, Measure]
    """Of its limits, by the key of their item."""
    filled: set[str] = field(default_factory=set, kw_only=True)
    """The keys of the items that are taken from the contract or the prospectus."""
    fee_sources: dict[str, "Backing"] = field(default_factory=dict, kw_only=True)
    """For each fee that it leaves open, the document that answers for every share class."""

    def has_value_for(self, name: str) -> bool:
        return any(item.name == name and key not in self.filled for key, item in self.items.items())

    def restated(self, others: Iterable[Item], language: Language) -> list[Statement]:
        """What it states in other rows, each with the name of its row."""
        return [
            replace(each, details=(listed([item.label, item.basis], language), *each.details))
            for item in others
            for each in self.statements.get(item.key, ())
        ]

    def ban(self, item: Item) -> Ban | None:
        """Of what a limit bounds, unless it bounds that all the same."""
        entry = entries("mentions").get(item.name)
        return self.bans.get(entry.group) if entry and entry.group and not self.has_value_for(item.name) else None

    def deferral(self, item: Item) -> Source | None:
        """Where it leaves the item to the fund contract. Limits are left to it all together, or not at all."""
        if item.kind != "limit":
            return None if self.has_value_for(item.name) else self.mentions.deferral(item.name)
        has_limits = any(each.kind == "limit" and key not in self.filled for key, each in self.items.items())
        return None if has_limits else self.mentions.deferral("limits")


@dataclass(frozen=True, slots=True)
class Backing:
    """A contract or a prospectus beside the custody agreement."""

    kind: DocumentKind
    edition: str
    reading: Reading

    def labelled(
        self, said: Statement, language: Language, status: Status | None = None, remark: str = ""
    ) -> Statement:
        """`status` is the custody agreement's own."""
        text = phrase(f"from_{self.kind}", language)
        return replace(
            said_in(said, self.kind, self.edition),
            agreement_status=status,
            document_text=phrase("beside_unread", language, source=text) if status == "not_read" else text,
            details=(*filter(None, [remark]), *said.details),
        )


def said_in(statement: Statement, kind: DocumentKind, edition: str | None = None) -> Statement:
    sources = tuple(replace(each, document=kind, edition=edition) for each in statement.sources)
    return replace(statement, document=kind, sources=sources)


@dataclass(frozen=True, slots=True)
class FundReading(Reading):
    fund: Fund


def read_fund(fund: Fund, agreement: Agreement, language: Language) -> FundReading:
    """`agreement` needs all its clauses, and the facts of `FACTS_COMPARED`."""
    reading = FundReading(**members(read_agreement(agreement, language)), fund=fund)
    for name, statement in _profile(fund, agreement, language).items():
        reading.items[name] = items.profile_item(name, language)
        reading.statements[name] = [statement]
    return reading


def read_agreement(agreement: Agreement, language: Language) -> Reading:
    clauses = {clause.path: clause for clause in agreement.clauses}
    known: dict[str, Item] = {}
    statements: dict[str, list[Statement]] = {}
    for item, statement, kind, fact in (*_figures(agreement, language), *_deadlines(agreement, clauses, language)):
        known.setdefault(item.key, item)
        source = source_of(kind, fact, clauses.get(fact.clause))
        _add(
            statements.setdefault(item.key, []), _as_amended(replace(statement, sources=(source,)), language), language
        )
    topics = frozenset(clause.topic for clause in agreement.clauses)
    formulas = {row_key(limit): formula_for(limit) for limit in agreement.limits}
    is_summary = agreement.document.is_summary
    return Reading(is_summary, known, statements, topics, _bans(agreement, clauses), Mentions(agreement), formulas)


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
            item = items.named_item(items.term_kind(term.key), term.key, term.share_class, language)
            yield item, wording.term_statement(term, language), "terms", term
    for position in sorted(agreement.positions, key=_answer_rank):
        item = items.named_item("position", position.key, None, language)
        yield item, wording.position_statement(position, language), "positions", position
    for limit in agreement.limits:
        statement = wording.limit_statement(limit, language, with_condition=not has_tier(limit))
        yield items.limit_item(limit, language), statement, "limits", limit


def _answer_rank(position: Position) -> int:
    """The same answers then read alike in every fund."""
    answers = question.answers if (question := entries("questions").get(position.key)) else ()
    return answers.index(position.answer) if position.answer in answers else len(answers)


def _deadlines(agreement: Agreement, clauses: dict[str, Clause], language: Language) -> Iterator[_Said]:
    by_sentence = defaultdict(list)
    for deadline in agreement.deadlines:
        if deadline.kind in ("fixed", "prompt") and deadline.clause in clauses:
            by_sentence[deadline.clause, deadline.start].append(deadline)
    found = defaultdict(list)
    for (path, _), deadlines in by_sentence.items():
        for deadline in deadlines:
            lists = ("key_deadlines", "prompt_terms") if deadline.kind == "prompt" else ("key_deadlines",)
            for name in [deadline.key] if deadline.key else names_of(deadline, clauses[path].topic, deadlines, lists):
                found[name].append(deadline)
    # 及时 is an answer only where nothing firmer is said.
    for term in agreement.terms:
        found.pop(term.key, None)
    for name, deadlines in found.items():
        item = items.named_item("term" if name in entries("terms") else "deadline", name, None, language)
        firmest = min(map(_vagueness, deadlines))
        for deadline in deadlines:
            if _vagueness(deadline) == firmest:
                yield item, wording.deadline_statement(deadline, language), "deadlines", deadline


def _bans(agreement: Agreement, clauses: dict[str, Clause]) -> dict[str, Ban]:
    allowed = {each.instrument for each in agreement.instruments if each.status == "allowed"}
    bans = [
        Ban(each.instrument, not each.qualifier, source_of("instruments", each, clauses.get(each.clause)))
        for each in reversed(agreement.instruments)
        if each.status == "banned" and each.instrument not in allowed
    ]
    return {ban.instrument: ban for ban in sorted(bans, key=lambda ban: ban.is_outright)}


def _vagueness(deadline: Deadline) -> int:
    return _VAGUE_WORDS.index(deadline.word) + 1 if deadline.word in _VAGUE_WORDS else 0


def source_of(kind: str, fact: Fact, clause: Clause | None) -> Source:
    return Source(
        clause=fact.clause,
        citation=clause.citation if clause else fact.clause,
        quote=fact.quote,
        page=fact.page,
        kind=kind,
        fact=fact.id,
        review=fact.review,
        amendment=fact.amendment,
    )


def _as_amended(statement: Statement, language: Language) -> Statement:
    if not (amendment := statement.sources[0].amendment):
        return statement
    details = (*statement.details, *amendment_lines(amendment, language))
    return replace(statement, details=details, amendment_text=amendment_text(amendment, language))


def _add(statements: list[Statement], new: Statement, language: Language) -> None:
    """A limit that is stated twice is one statement, with the details of both places."""
    index = next((index for index, old in enumerate(statements) if _restates(old, new)), len(statements))
    if index < len(statements):
        new = _joined(statements[index], new)
    reviews = dict.fromkeys(source.review for source in new.sources if source.review)
    review_text = listed((label("review_states", review, language) for review in reviews), language)
    statements[index : index + 1] = [replace(new, review_text=review_text)]


def _restates(old: Statement, new: Statement) -> bool:
    cures_agree = old.aspects["cure"] == new.aspects["cure"] or None in (old.cure, new.cure)
    return (old.figure, old.base) == (new.figure, new.base) and cures_agree


def _joined(old: Statement, new: Statement) -> Statement:
    details = {normalise(line): line for line in (*old.details, *new.details)}
    return replace(
        old,
        cure=old.cure or new.cure,
        cure_text=old.cure_text or new.cure_text,
        cure_is_unclear=old.cure_is_unclear or new.cure_is_unclear,
        condition=old.condition or new.condition,
        exception=old.exception or new.exception,
        amendment_text=old.amendment_text or new.amendment_text,
        details=tuple(details.values()),
        sources=old.sources + new.sources,
    )
