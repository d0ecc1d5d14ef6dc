"""The tree of accounts of a valuation table, whose codes are dotted or not."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from extractor.read.portfolio.describing import split_code
from extractor.read.portfolio.tables import Record, Table
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape

_ACCOUNT = re.compile(r"[0-9]{4}(?:[0-9A-Za-z.][-0-9A-Za-z._ ]{0,80})?")
_HONG_KONG = re.compile(r"H(?=[0-9]{5,6}$)")
_HALTED = shape(r"{trading_halted}", "停牌")
_TOP, _LEVEL, _SECURITY_FROM, _DEEPEST_PARENT = 4, 2, 8, 10
_SHORTEST_SECURITY = 4


@dataclass(eq=False, slots=True)
class Account:
    line: int
    code: str
    name: str
    value: Decimal | None
    quantity: Decimal | None
    is_halted: bool
    market: str | None
    """As the suffix of its code gives it."""
    parent: "Account | None" = None
    children: list["Account"] = field(default_factory=list)

    @property
    def levels(self) -> list[str]:
        """The segments of its code."""
        if "." in self.code:
            return self.code.split(".")
        own = range(_TOP, min(len(self.code), _SECURITY_FROM), _LEVEL)
        segments = [self.code[:_TOP], *(self.code[at : at + _LEVEL] for at in own), self.code[_SECURITY_FROM:]]
        return list(filter(None, segments))

    @property
    def security(self) -> str:
        """The code of the security, where the account's own code ends in one."""
        last = self.levels[-1] if self.parent else ""
        return _HONG_KONG.sub("", last, count=1) if len(last) >= _SHORTEST_SECURITY else ""

    @property
    def headings(self) -> list[str]:
        """The normalised names of the accounts above it, from the top."""
        return [*self.parent.headings, normalise(self.parent.name)] if self.parent else []

    def leaves(self) -> Iterator["Account"]:
        if not self.children:
            yield self
        for child in self.children:
            yield from child.leaves()


def is_account(record: Record) -> bool:
    return bool(_ACCOUNT.fullmatch(_code(record)))


def top_accounts(table: Table) -> list[Account]:
    """Those of classes 1 to 3. The rest hold the owners' equity and the year's income."""
    accounts: dict[tuple[str, str | None], Account] = {}
    for record in filter(is_account, table.records):
        code, market = split_code(_code(record))
        if earlier := accounts.get((code, market)):
            raise table.refusal("account_twice", code=code, first=earlier.line, second=record.line)
        value, quantity = table.number(record, "value"), table.number(record, "quantity")
        is_halted = bool(_HALTED.search(record.cells.get("status", "")))
        name = record.cells.get("name", "")
        accounts[code, market] = Account(record.line, code, name, value, quantity or None, is_halted, market)
    tops = []
    for account in list(accounts.values()):
        above = (accounts.get((prefix, None)) for prefix in _prefixes(account))
        account.parent = next(filter(None, above), None)
        if account.parent is None and len(account.code) > _TOP:  # The table leaves out the top account's own row.
            top = account.code[:_TOP]
            account.parent = accounts[top, None] = Account(account.line, top, "", None, None, False, None)
            tops.append(account.parent)
        (account.parent.children if account.parent else tops).append(account)
    return [top for top in tops if top.code[0] in "123"]


def account_named(top: Account) -> str | None:
    """An id of `accounts`. The name comes first, because the charts give some codes different meanings."""
    name, known = normalise(top.name), entries("accounts").values()
    by_name = (each.id for each in known if any(re.search(pattern, name) for pattern in each.patterns))
    return next(by_name, None) or next((each.id for each in known if top.code in each.words), None)


def _code(record: Record) -> str:
    return " ".join(map(normalise, record.cells.get("account", "").lstrip("'").split()))


def _prefixes(account: Account) -> list[str]:
    """The codes that its parent may have, the longest first. One bond's code can begin another's, so none is long."""
    if "." in account.code:
        levels = account.levels
        return [".".join(levels[:depth]) for depth in range(len(levels) - 1, 0, -1)]
    return [account.code[:size] for size in range(_DEEPEST_PARENT, _TOP - 1, -_LEVEL) if size < len(account.code)]
