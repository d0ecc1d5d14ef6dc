"""Keeps a fund's terms in force in line with all its documents. The caller holds the transaction.

This is the one place where supplements are applied. The amended text takes the signed one's place in the tables, so
whatever reads those follows it.
"""

from extractor.analysis.comparison import FACTS_COMPARED
from extractor.analysis.comparison.answers import answers_of
from extractor.analysis.comparison.filling import Beside
from extractor.analysis.graph import graph_rows
from extractor.api.batches import record_of
from extractor.model import Agreement, Fact
from extractor.store import amendments, reviews, writing
from extractor.store.answers import write_answers
from extractor.store.carry_over import LINKS, carry_over
from extractor.store.columns import value_columns
from extractor.store.connection import Database
from extractor.store.fee_twins import mirror_review
from extractor.store.funds import Fund, documents, fund_of_agreement
from extractor.store.loading import load_agreement
from extractor.store.records import AnswerRow, derive_rows
from extractor.store.review_items import load_items
from extractor.store.reviews import Review, Signature

_FILL_A_COMPARISON = ("fund_contract", "prospectus")


def rebuild_derived(db: Database, agreement_id: int) -> None:
    """Brings the graph, the search's facets, the comparison's answers and the institutions in line with the reviews."""
    agreement = load_agreement(db, agreement_id)
    writing.point_at_institutions(db, agreement_id, agreement.profile)
    fund = fund_of_agreement(db, agreement_id)
    answers = answers_of(agreement, beside(db, fund)) if fund.kind == "agreement" else []
    writing.write_derived(db, agreement_id, derive_rows(agreement, graph_rows(agreement), answers))


def compared(db: Database, fund: Fund) -> Agreement:
    return load_agreement(db, fund.agreement_id, FACTS_COMPARED, all_clauses=True)


def beside(db: Database, fund: Fund) -> Beside:
    """The contract and the prospectus in force. They say nothing of a draft, or of an earlier version."""
    if fund.suffix:
        return ()
    others = (each for each in documents(db, fund.id) if each.is_current and each.kind in _FILL_A_COMPARISON)
    return [(each.edition, compared(db, each)) for each in others]


def filled_answers(db: Database, fund: Fund) -> list[AnswerRow]:
    return answers_of(compared(db, fund), beside(db, fund))


def refill_answers(db: Database, fund_id: int) -> None:
    for fund in (each for each in documents(db, fund_id) if not each.suffix):
        write_answers(db, fund.agreement_id, filled_answers(db, fund))


def answer_if_unfilled(db: Database, fund: Fund) -> None:
    """For a summary that was stored without answers, and that settling its fund has given none."""
    if fund.kind == "agreement" and (fund.suffix or len(documents(db, fund.id)) == 1):
        write_answers(db, fund.agreement_id, filled_answers(db, fund))


def settle_fund(db: Database, fund_id: int) -> None:
    """After any of its documents has come, gone, been read again, or changed its standing."""
    known = documents(db, fund_id)
    supplements = [each for each in known if each.kind == "supplement" and each.is_current]
    for each in known:
        own = supplements if each.is_current and each.kind != "supplement" else []
        if own or amendments.load_amendments(db, each.agreement_id):
            _amend(db, each, own, [other for other in known if other.kind == each.kind])
    refill_answers(db, fund_id)


def _amend(db: Database, fund: Fund, supplements: list[Fund], versions: list[Fund]) -> None:
    # These load the rules, which a library without supplements must not wait for.
    from extractor.analysis.amending.consolidation import amended
    from extractor.analysis.amending.order import Supplement

    agreement_id = fund.agreement_id
    stored = load_agreement(db, agreement_id, reviewed=False)
    signed = amendments.as_signed(db, agreement_id, stored)
    read = [Supplement(each, load_agreement(db, each.agreement_id)) for each in supplements]
    new = amended(fund, signed, read, versions)
    if new.document == stored.document:
        return
    writing.replace_text(db, agreement_id, record_of(new))
    if new is not signed:
        amendments.keep_signed(db, agreement_id, signed)
        amendments.write_amendments(db, agreement_id, new)
    _keep_reviews(db, agreement_id, stored)


def _keep_reviews(db: Database, agreement_id: int, old: Agreement) -> None:
    if load_items(db, agreement_id):
        carry_over(db, agreement_id, old, agreement_id, load_agreement(db, agreement_id, reviewed=False), amended=True)
        rebuild_derived(db, agreement_id)


def follow_review(db: Database, supplement: Fund, review: Review) -> None:
    """A supplement's fact is read again where it was worked in. A reviewer who decides on one has decided on both."""
    if not isinstance(review.machine, Fact):
        return
    by = Signature(review.reviewer, review.note)
    for fund in (each for each in documents(db, supplement.id) if each.is_current):
        machine = getattr(load_agreement(db, fund.agreement_id, [review.kind], reviewed=False), review.kind)
        for fact in (each for each in machine if _is_twin(each, review.machine, supplement)):
            before, item = load_items(db, fund.agreement_id), reviews.find_item(db, fund, review.kind, fact.id)
            changes = {name: value for name, value in review.changes.items() if name not in LINKS}
            if review.action == "reject":
                made = reviews.reject(db, fund, item, by)
            elif review.action != "withdraw":
                differs = any(item.reviewed.get(name) != value for name, value in changes.items())
                made = reviews.accept(db, fund, item, changes if differs else None, by)
            elif item.in_force:
                made = reviews.withdraw_item(db, fund, item, by)
            else:
                continue
            mirror_review(db, fund, next(each for each in reviews.load_reviews(db, fund) if each.id == made), before)
            rebuild_derived(db, fund.agreement_id)


def _is_twin(fact: Fact, own: Fact, supplement: Fund) -> bool:
    mark = fact.amendment
    if not mark or (mark.supplement, mark.clause, mark.status) != (supplement.edition, own.clause, "applied"):
        return False
    names = (column.name for column in value_columns(type(fact)) if column.required or column.name == "share_class")
    return fact.focus == own.focus and all(getattr(fact, name) == getattr(own, name) for name in names)
