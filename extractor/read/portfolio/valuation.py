"""A valuation table (估值表) as rows of holdings, reconciled to its own totals."""

import re
from collections import defaultdict
from decimal import Decimal

from extractor.model import PortfolioRow
from extractor.read.portfolio.accounts import Account, account_named, is_account, top_accounts
from extractor.read.portfolio.describing import board_of, narrowed, narrowed_by_name
from extractor.read.portfolio.tables import Table
from extractor.read.portfolio.totals import (
    ASSETS,
    LIABILITIES,
    NET_ASSETS,
    differs,
    reconcile,
    reconcile_total,
    stated_totals,
    sums_of,
)
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, label, shape
from extractor.vocabulary.portfolio import kinds_named, market_lineage, market_named, marks_named, row_lineage, side_of

_GAIN = shape(r"{gain_account}", "估值增值")
_INTEREST = shape(r"{interest_account}", "应计利息")
_ADJUSTS = shape(r"{adjusting_account}", "利息调整")
_OFFSETS = shape(r"{offsetting_account}", "冲抵")
_SHORT = shape(r"{short_side}", "卖方")
_LOCKS_UP = shape(r"{lock_up_account}", "非公开发行")
_OF_A_POLICY_BANK = shape(r"{policy_bank_name}", "26国开05")
_FUTURES_CODES = {"index_futures": re.compile("I[FCHM][0-9]{4}"), "bond_futures": re.compile("T[FSL]?[0-9]{4}")}
_GAIN_LEVEL = "99"
# Agreements and tables file these under a neighbour.
_FILED_UNDER = {"stock": ("depositary_receipt", "preferred_stock"), "derivative": ("warrant",)}
_ZERO = Decimal(0)


def valuation_rows(table: Table) -> list[PortfolioRow]:
    tops = top_accounts(table)
    if not tops:
        return []
    totals = stated_totals(table, (record for record in table.records if not is_account(record)))
    if NET_ASSETS not in totals:
        raise table.refusal("no_net_assets")
    rows = [row for top in tops for row in _rows_of(table, top)]
    rows = _with_interest_due(rows, [top for top in tops if account_named(top) == "interest"])
    sums = sums_of(rows)
    reconcile_total(table, NET_ASSETS, totals[NET_ASSETS], sums[NET_ASSETS])
    if ASSETS in totals and LIABILITIES in totals:
        reconcile_total(table, NET_ASSETS, totals[NET_ASSETS], totals[ASSETS] - totals[LIABILITIES])
    return rows + _reclassified(table, tops, totals.get(ASSETS, sums[ASSETS]), sums[ASSETS])


def _reclassified(table: Table, tops: list[Account], stated: Decimal, found: Decimal) -> list[PortfolioRow]:
    """Class 3 and negative balances fall on either side in ways that the rows do not show. The footer decides."""
    leaves = ((top, leaf.value or _ZERO) for top in tops for leaf in top.leaves() if not leaf.quantity)
    movable = sum(abs(value) for top, value in leaves if top.code[0] == "3" or value < 0)
    if abs(stated - found) > movable:
        reconcile_total(table, ASSETS, stated, found)
    name = label("table_messages", "reclassified", "zh")
    sides = ("receivable", "payable") if differs(table, stated, found) else ()
    return [PortfolioRow(0, "", name, kind, stated - found) for kind in sides]


def _rows_of(table: Table, top: Account) -> list[PortfolioRow]:
    kind = _kind_of_top(table, top)
    leaves = [leaf for leaf in top.leaves() if leaf.value]
    if kind == "derivative":
        return _derivative_rows(top, leaves)
    gains = {leaf for leaf in leaves if _is_gain(leaf)}
    without_gains = _sum([leaf for leaf in leaves if leaf not in gains])
    # Where a position's value holds its gain, the account of gains says it a second time.
    if top.value is None or differs(table, top.value, _sum(leaves)):
        leaves = [leaf for leaf in leaves if leaf not in gains]
        reconcile(
            table, "account_differs", without_gains if top.value is None else top.value, without_gains, code=top.code
        )
    if top.code[0] == "3":
        return [_balance(leaf, leaf.value or _ZERO) for leaf in leaves]
    return _joined(leaves, kind)


def _kind_of_top(table: Table, top: Account) -> str:
    named = account_named(top)
    kind = entries("accounts")[named].means if named else None
    if top.code[0] == "2":
        return kind if kind and side_of(kind, False) == "liability" else "payable"
    if top.code[0] == "3":
        return "derivative" if kind == "derivative" else "receivable"
    if kind and side_of(kind, False) == "asset":
        return kind
    if value := top.value or _sum(list(top.leaves())):
        table.note("unknown_kind", line=top.line, name=top.code, value=f"{value:,.2f}", text=top.name)
    return "asset"


def _sum(accounts: list[Account]) -> Decimal:
    return sum((account.value or _ZERO for account in accounts), _ZERO)


def _words(leaf: Account) -> str:
    return ",".join((*leaf.headings[1:], normalise(leaf.name)))


def _is_gain(leaf: Account) -> bool:
    return not leaf.quantity and (_GAIN_LEVEL in leaf.levels[2:3] or bool(_GAIN.search(_words(leaf))))


def _balance(account: Account, value: Decimal) -> PortfolioRow:
    return PortfolioRow(account.line, "", account.name, "receivable" if value > 0 else "payable", abs(value))


def _derivative_rows(top: Account, leaves: list[Account]) -> list[PortfolioRow]:
    """A future stands at its contract value, which other rows cancel. What the account comes to is the gain."""
    contracts = [leaf for leaf in leaves if not (_OFFSETS.search(_words(leaf)) or _is_gain(leaf))]
    rows = []
    for leaf in [each for each in contracts if each.quantity] or [each for each in contracts if each.security]:
        coded = (kind for kind, codes in _FUTURES_CODES.items() if codes.fullmatch(leaf.security))
        row = _row(leaf, next(coded, None) or narrowed("derivative", normalise(top.name)))
        rows.append(row._replace(value=-abs(row.value)) if _SHORT.search(_words(leaf)) else row)
    total = _sum(leaves) if top.value is None else top.value
    # Only a future is offset, so a contract of no named kind that is offset is one.
    offset = {leaf.security for leaf in leaves if _OFFSETS.search(_words(leaf))}
    rows = [
        row._replace(kind="futures") if row.kind == "derivative" and offset & {row.code, ""} else row for row in rows
    ]
    if not rows and total:
        rows = [PortfolioRow(top.line, "", top.name, "derivative", total)]
    rest = total - sums_of(rows)[NET_ASSETS]
    return [*rows, _balance(top, rest)] if rest else rows


def _joined(leaves: list[Account], kind: str) -> list[PortfolioRow]:
    """Interest and adjustments are added to the position with the same code in the same sub-account."""
    extras = {
        leaf
        for leaf in leaves
        if kind not in ("receivable", "payable")
        and (_is_gain(leaf) or _INTEREST.search(_words(leaf)) or _ADJUSTS.search(_words(leaf)))
    }
    rows = {leaf: _row(leaf, kind) for leaf in leaves if leaf not in extras}
    by_security = defaultdict(list)
    for leaf in rows:
        by_security[leaf.security].append(leaf)
    for extra in sorted(extras, key=lambda leaf: leaf.line):
        same = by_security[extra.security] if extra.security else []
        near = [leaf for leaf in same if leaf.levels[1] == extra.levels[1] and leaf.market == extra.market]
        is_interest, value = bool(_INTEREST.search(_words(extra))), extra.value or _ZERO
        if len(owners := near or same) == 1:
            rows[owners[0]] = _plus(rows[owners[0]], value, is_interest=is_interest)
        elif is_interest and "security" not in row_lineage(kind):
            side = "receivable" if side_of(kind, False) == "asset" else "payable"
            rows[extra] = PortfolioRow(extra.line, "", extra.name, side, value)
        else:
            rows[extra] = _row(extra, kind)._replace(interest=value if is_interest else None)
    return list(rows.values())


def _plus(row: PortfolioRow, value: Decimal, *, is_interest: bool) -> PortfolioRow:
    interest = (row.interest or _ZERO) + value if is_interest else row.interest
    return row._replace(value=row.value + value, interest=interest)


def _with_interest_due(rows: list[PortfolioRow], tops: list[Account]) -> list[PortfolioRow]:
    """The old chart keeps a bond's accrued interest among the receivables."""
    bonds = defaultdict(list)
    for at, row in enumerate(rows):
        if row.code and row.interest is None and "security" in row_lineage(row.kind or ""):
            bonds[row.code].append(at)
    moved = set()
    for leaf in (leaf for top in tops for leaf in top.leaves() if leaf.value):
        same, market = bonds[leaf.security], _market(leaf)
        owners = [at for at in same if rows[at].market == market] or same
        if len(owners) == 1:
            rows[owners[0]] = _plus(rows[owners[0]], leaf.value or _ZERO, is_interest=True)
            moved.add(leaf.line)
    return [row for row in rows if row.line not in moved]


def _row(leaf: Account, kind: str) -> PortfolioRow:
    kind = _kind_of_leaf(leaf, kind)
    marks = marks_named(_words(leaf))
    if kind in ("stock", "depositary_receipt") and _LOCKS_UP.search(",".join(leaf.headings)):
        marks |= {"locked_up", "illiquid"}
    marks |= {"illiquid"} if leaf.is_halted else set()
    # A deposit is named after its bank, whose name may hold a city.
    market = None if "deposit" in row_lineage(kind) else board_of(leaf.security, _market(leaf))
    if kind == "bond_or_cd" and market and "exchange" in market_lineage(market):
        kind = "bond"  # Certificates of deposit are traded only between banks.
    value = leaf.value or _ZERO
    return PortfolioRow(
        leaf.line, leaf.security, leaf.name, kind, value, market=market, quantity=leaf.quantity, marks=marks
    )


def _kind_of_leaf(leaf: Account, kind: str) -> str:
    if kind in ("receivable", "payable"):
        return kind
    name = normalise(leaf.name)
    for heading in leaf.headings[1:]:
        kind = next((each for each in kinds_named(heading) if each in _FILED_UNDER.get(kind, ())), None) or narrowed(
            kind, heading
        )
        kind = "bond_or_cd" if kind == "bond" else kind
    if kind in ("bond_or_cd", "financial_bond") and _OF_A_POLICY_BANK.search(name):
        return "policy_bond"
    named = narrowed_by_name(kind, name)
    return kind if named == "bond" else named


def _market(leaf: Account) -> str | None:
    names = [*leaf.headings[1:], *([] if leaf.security else [leaf.name])]
    return market_named(",".join(names)) or leaf.market
