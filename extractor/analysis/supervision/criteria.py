"""Whether a row meets a criterion of a formula: its rating, term, market, side or marks."""

from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from functools import cache, partial

from extractor.analysis.supervision.kinds import Answer, is_among
from extractor.analysis.supervision.occasion import Occasion
from extractor.analysis.supervision.spans import holds
from extractor.model import Criterion, PortfolioRow
from extractor.store.names import institution_key
from extractor.vocabulary import entries, shape
from extractor.vocabulary.holdings import ALL_GRADES
from extractor.vocabulary.portfolio import market_lineage, usual_marks

Test = Callable[[PortfolioRow], Answer]

RATED = ("bond", "bond_or_cd", "abs", "interbank_cd", "deposit")
DATED = (*RATED, "reverse_repo", "repo_borrowing", "borrowing", "derivative")
AT_A_BANK = ("deposit", "interbank_cd")
GOVERNMENTS = ("government_bond", "central_bank_bill")
SHARES = ("stock", "depositary_receipt", "preferred_stock")
_TRADED = ("security", "fund_units", "derivative", "reverse_repo", "repo_borrowing", "spot_gold", "structured_product")
_INVESTMENTS = ("security", "fund_units", "derivative")
_BANKS_ISSUE = ("financial_bond", "subordinated_bond", "perpetual_bond")
_BANK = shape(r"{bank_name}", "某某银行")
_OTHER_FINANCE = shape(r"{other_finance_name}", "某某证券")
_ABOVE_NATIONS = shape(r"{supranational_name}|[A-Za-z]", "亚洲某某银行")
_SCORES = {grade: -rank for rank, grade in enumerate(ALL_GRADES)}
_SEVERAL_MARKETS = {"main_board": ("shanghai_main", "shenzhen_main"), "shanghai_shenzhen": ("shanghai", "shenzhen")}
_ILLIQUID_FROM = Criterion("term", ">=", Decimal(10), "trading_day")
# The kinds of row that can bear a mark. One that is not here is open to all investments.
_BEARERS = {
    "illiquid": ("security", "fund_units", "term_deposit", "reverse_repo", "structured_product"),
    "withdrawable": ("deposit",),
    "closed": ("fund_units",),
    "periodic_open": ("fund_units",),
    "own_manager": ("fund_units",),
    "same_index": ("fund_units", "derivative"),
    "supranational": ("bond",),
    "at_custodian": ("deposit",),
    "pledged": ("reverse_repo", "repo_borrowing"),
    "outright": ("reverse_repo", "repo_borrowing"),
}


def likeness(row: PortfolioRow) -> Hashable:
    return row.kind, row.value < 0, row.rating, row.issuer_rating, row.market, row.marks, row.ruled_out


def goes_by_likeness(criterion: Criterion) -> bool:
    """Whether `likeness` holds all that its test reads. The others read a row's maturity or issuer too."""
    return criterion.subject not in ("term", "issuer", "licence") and criterion.value not in (
        "illiquid",
        "at_custodian",
    )


def score_of(grade: object) -> int | None:
    """Greater for a better rating."""
    return _SCORES.get(str(grade))


def rating_of(row: PortfolioRow, subject: str) -> str | None:
    """A deposit or a certificate of deposit has no rating but its bank's."""
    own = row.rating if subject == "rating" else row.issuer_rating
    return own or ((row.rating or row.issuer_rating) if is_among(row.kind, AT_A_BANK) is True else None)


def bears_a_rating(row: PortfolioRow, subject: str) -> Answer:
    if rating_of(row, subject) and is_among(row.kind, RATED):
        return True
    return is_among(row.kind, ("rate_bond",)) is not True and is_among(row.kind, RATED)


def negated(answer: Answer) -> Answer:
    return answer if isinstance(answer, str) else not answer


def both(one: Answer, other: Answer) -> Answer:
    return other if one is True or other is False else one


def either(one: Answer, other: Answer) -> Answer:
    return other if one is False or other is True else one


class Criteria:
    def __init__(self, rows: Iterable[PortfolioRow], occasion: Occasion, custodian: str | None) -> None:
        self._occasion = occasion
        self.issuer_key = cache(institution_key)
        self._custodian = custodian and self.issuer_key(custodian)
        # A licence is the bank's, so one row's mark speaks for its other rows.
        self._licensed = {self.issuer_key(row.issuer) for row in rows if row.issuer and "licensed" in row.marks}

    def test(self, criterion: Criterion) -> Test:
        if criterion.subject in ("rating", "issuer_rating"):
            return partial(_is_rated, criterion)
        if criterion.subject == "term":
            return self._term(criterion)
        if criterion.subject == "stock_share":
            return lambda row: is_among(row.kind, ("fund_units",)) and "outside"
        name = str(criterion.value)
        if own := {"licensed": self._is_licensed, "unlicensed": self._is_unlicensed}.get(name):
            return own
        if name == "at_custodian":
            return self._is_at_custodian
        if name in _TESTS:
            return _TESTS[name]
        if criterion.subject == "market":
            return partial(_is_in_market, name)
        return partial(_is_marked, name) if name in entries("row_marks") else lambda row: "deals"

    def illiquid_by_law(self, *, over_marks: bool) -> Test:
        """The law's own list, which speaks where the table's marks do not."""
        is_long = self._term(_ILLIQUID_FROM)

        def test(row: PortfolioRow) -> Answer:
            marked = _is_marked("illiquid", row)
            if marked is True or (marked is False and not over_marks):
                return marked
            if is_among(row.kind, ("term_deposit", "reverse_repo")) is True:
                return is_long(row)
            return is_among(row.kind, ("abs",)) is True or "locked_up" in row.marks or marked

        return test

    def _term(self, criterion: Criterion) -> Test:
        on, relation = self._occasion.on, criterion.relation
        end = self._occasion.after(on, criterion.value, criterion.unit)

        def test(row: PortfolioRow) -> Answer:
            maturity = on if row.kind == "demand_deposit" else row.maturity
            is_dated = is_among(row.kind, DATED)
            if not (maturity and end):
                return is_dated and ("maturity" if end else "definition")
            return is_dated is not False and holds((maturity - end).days, relation, 0)

        return test

    def _is_licensed(self, row: PortfolioRow) -> Answer:
        if "licensed" in row.marks or (row.issuer and self.issuer_key(row.issuer) in self._licensed):
            return True
        return False if "licensed" in row.ruled_out else is_a_banks(row) and "marks"

    def _is_unlicensed(self, row: PortfolioRow) -> Answer:
        return both(is_a_banks(row), negated(self._is_licensed(row)))

    def _is_at_custodian(self, row: PortfolioRow) -> Answer:
        if row.kind == "demand_deposit" and row.issuer and self.issuer_key(row.issuer) == self._custodian:
            return True
        marked = _is_marked("at_custodian", row)
        return marked if marked is True else both(is_among(row.kind, ("demand_deposit",)), marked)


def is_a_banks(row: PortfolioRow) -> Answer:
    """Whether a commercial bank took the deposit, or issued the paper."""
    if is_among(row.kind, AT_A_BANK) is True:
        return True
    if is_among(row.kind, ("rate_bond", "abs")) is True or not is_among(row.kind, ("security",)):
        return False
    if not row.issuer:
        return is_among(row.kind, (*_BANKS_ISSUE, *AT_A_BANK, *SHARES, "convertible")) and "issuer"
    if _BANK.search(row.issuer):
        return True
    return not _OTHER_FINANCE.search(row.issuer) and is_among(row.kind, _BANKS_ISSUE) and "issuer"


def _is_non_financial(row: PortfolioRow) -> Answer:
    if is_among(row.kind, ("financial_bond", "subordinated_bond", *AT_A_BANK, "rate_bond")) is True:
        return False
    if is_among(row.kind, ("debt_instrument", "enterprise_bond")) is True:
        return True
    return not (_BANK.search(row.issuer) or _OTHER_FINANCE.search(row.issuer)) if row.issuer else "issuer"


def _is_rated(criterion: Criterion, row: PortfolioRow) -> Answer:
    bears = bears_a_rating(row, criterion.subject)
    own, bound = score_of(rating_of(row, criterion.subject)), score_of(criterion.value)
    if not bears or own is None or bound is None:
        return bears and criterion.subject
    return holds(own, criterion.relation, bound)


def _is_in_market(name: str, row: PortfolioRow) -> Answer:
    if row.market is None:
        has_one = is_among(row.kind, _TRADED) or name in ("domestic", "overseas")
        return has_one and "market"
    return _market_is(row.market, name)


@cache
def _market_is(market: str, name: str) -> Answer:
    wanted = _SEVERAL_MARKETS.get(name, (name,))
    if (market, name) == ("hk_connect", "overseas"):
        return "definition"  # The rules for investing abroad set Hong Kong Connect apart.
    if not set(wanted).isdisjoint(market_lineage(market)):
        return True
    if name == "exchange" and "overseas" in market_lineage(market):
        return "market"
    return "market" if any(market in market_lineage(each) for each in wanted) else False


def _is_marked(mark: str, row: PortfolioRow) -> Answer:
    if mark in row.marks:
        return True
    if mark in row.ruled_out or not is_among(row.kind, _BEARERS.get(mark, _INVESTMENTS)):
        return False
    return "marks" if mark in usual_marks() else mark


def _follows_from(mark: str, *wider: str) -> Test:
    """For a mark that only a row with one of the wider marks can bear."""

    def test(row: PortfolioRow) -> Answer:
        marked = _is_marked(mark, row)
        return marked is True or (any(_is_marked(each, row) for each in wider) and marked)

    return test


def _is_locked_up(row: PortfolioRow) -> Answer:
    """A fund is locked up while it cannot be redeemed."""
    return either(_is_marked("locked_up", row), not row.marks.isdisjoint(("closed", "periodic_open")))


def _is_periodic_open(row: PortfolioRow) -> Answer:
    """A table may mark every fund that cannot be redeemed as closed."""
    return _is_marked("periodic_open", row) or ("closed" in row.marks and "periodic_open")


def _is_private(row: PortfolioRow) -> Answer:
    is_a_share = is_among(row.kind, SHARES) is True
    return _follows_from("private", "locked_up")(row) if is_a_share else _is_marked("private", row)


def _is_dealt(own: str, other: str, row: PortfolioRow) -> Answer:
    if own in row.marks or other in row.marks:
        return own in row.marks
    is_on_an_exchange = row.market and "exchange" in market_lineage(row.market)
    if is_on_an_exchange and is_among(row.kind, _BEARERS[own]) is True:
        return own == "pledged"
    return _is_marked(own, row)


def _is_without_memorandum(row: PortfolioRow) -> Answer:
    is_near = row.market and not {"domestic", "hong_kong"}.isdisjoint(market_lineage(row.market))
    return "non_mou" in row.marks or (not is_near and _is_marked("non_mou", row))


def _is_supranational(row: PortfolioRow) -> Answer:
    may_be = _ABOVE_NATIONS.search(row.issuer) if row.issuer else is_among(row.kind, ("rate_bond",)) is not True
    return "supranational" in row.marks or (bool(may_be) and _is_marked("supranational", row))


def _is_in_index(row: PortfolioRow) -> Answer:
    return either(_is_marked("constituents", row), "candidates" in row.marks)


_TESTS: dict[str, Test] = {
    "long": lambda row: row.value >= 0,
    "short": lambda row: row.value < 0,
    "bank": is_a_banks,
    "non_financial": _is_non_financial,
    "government": lambda row: is_among(row.kind, GOVERNMENTS),
    "supranational": _is_supranational,
    "demand": lambda row: is_among(row.kind, ("demand_deposit",)),
    "fixed_term": lambda row: is_among(row.kind, ("term_deposit",)),
    "negotiated": lambda row: is_among(row.kind, ("negotiated_deposit",)),
    "tradable": lambda row: negated(_is_marked("locked_up", row)),
    "voting": lambda row: is_among(row.kind, ("stock", "depositary_receipt")),
    "candidates": _is_in_index,
    "non_constituents": lambda row: negated(_is_in_index(row)),
    "locked_up": _is_locked_up,
    "periodic_open": _is_periodic_open,
    "private": _is_private,
    "non_liquid": _follows_from("non_liquid", "illiquid", "locked_up", "closed"),
    "non_mou": _is_without_memorandum,
    "pledged": partial(_is_dealt, "pledged", "outright"),
    "outright": partial(_is_dealt, "outright", "pledged"),
}
