"""Tests a portfolio against all of an agreement's limits and bans."""

from collections.abc import Iterable, Iterator

from extractor.analysis.supervision.bans import tested_ban
from extractor.analysis.supervision.ledger import Books
from extractor.analysis.supervision.occasion import Occasion
from extractor.analysis.supervision.results import Supervision
from extractor.analysis.supervision.verdicts import Judge
from extractor.errors import InputError
from extractor.model import Agreement, Holdings, Notice, Portfolio, Selection
from extractor.store.names import name_key, readable
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, label, shape

SUPERVISED_KINDS = ("limits", "instruments", "unread")
"""The facts that a test needs, besides all the clauses."""

_SUPERVISION = "custodian_supervision"
_RECEIPTS = label("holdings", "depositary_receipt", "zh")
_RECEIPTS_AS_STOCKS = shape(
    r"存托凭证(?:[^,;。]{0,8}(?:比例|限制)[^,;。不]{0,4}(?:依照|按照|参照|比照)[^,;。]{0,16}股票"
    r"|[^,;。不]{0,4}[与和][^,;。不]{0,12}股票合并计算)",
    "存托凭证的比例限制比照股票执行",
)
_NOT_OF_THE_NAME = shape(r"{any_product}|(?<=[^a-z])[a-z]类?$", "证券投资基金")
_MOST_NAMED = 10


def supervise_portfolio(
    agreement: Agreement, portfolio: Portfolio, occasion: Occasion, switched: Iterable[str] = ()
) -> Supervision:
    """`switched` names the conventions to settle the other way."""
    chosen = frozenset(switched) | _settled_by(agreement)
    if unknown := chosen - entries("other_conventions").keys():
        choices = ", ".join(entries("other_conventions"))
        raise InputError(f"unknown convention '{readable(min(unknown))}'; choose from {choices}")
    books = Books(portfolio.rows, occasion, agreement.profile.custodian)
    citations = {clause.path: clause.citation for clause in agreement.clauses}
    judge = Judge(books, chosen, agreement.profile, citations)
    rows = [judge.test(limit) for limit in agreement.limits]
    rows += [tested_ban(judge, ban) for ban in agreement.instruments if ban.status == "banned"]
    statuses = list(entries("limit_statuses"))
    net, total = (books.ledger(chosen).amount(Selection((Holdings(kind),))) for kind in ("nav", "total_assets"))
    return Supervision(
        fund_name=agreement.profile.fund_name,
        file_name=portfolio.file_name,
        on=occasion.on,
        period=occasion.period,
        net_assets=net.span.exact,
        total_assets=total.span.exact,
        rows=tuple(sorted(rows, key=lambda row: statuses.index(row.status))),
        holdings=portfolio.rows,
        lacking=tuple((portfolio.rows[at], tuple(sorted(needs))) for at, needs in sorted(judge.lacking.items())),
        switched=tuple(filter(chosen.__contains__, entries("other_conventions"))),
        notices=(
            *_of_the_table(agreement, portfolio, occasion),
            *portfolio.notices,
            *_of_the_text(agreement, citations),
        ),
    )


def notice(code: str, **values: object) -> Notice:
    """`code` is an id of `supervision_phrases`."""
    return Notice(code, *(label("supervision_phrases", code, language).format(**values) for language in ("en", "zh")))


def _settled_by(agreement: Agreement) -> set[str]:
    texts = (each.text for each in agreement.clauses if _RECEIPTS in each.text)
    return {"receipts"} if any(_RECEIPTS_AS_STOCKS.search(normalise(text)) for text in texts) else set()


def _of_the_table(agreement: Agreement, portfolio: Portfolio, occasion: Occasion) -> Iterator[Notice]:
    on, fund = occasion.on, agreement.profile.fund_name
    if portfolio.fund_name and not _may_be_one_fund(portfolio.fund_name, fund):
        yield notice("other_fund", named=portfolio.fund_name, fund=fund)
    if portfolio.on and portfolio.on != on:
        yield notice("other_day", table=portfolio.on, on=on)
    if matured := [str(row.line) for row in portfolio.rows if row.maturity and row.maturity < on]:
        yield notice("matured", lines=_some_of(matured), on=on)


def _may_be_one_fund(named: str, fund: str) -> bool:
    """A short name leaves words of the full one out, and may end in a share class."""
    short, full = sorted((_NOT_OF_THE_NAME.sub("", name_key(each)) for each in (named, fund)), key=len)
    rest = iter(full)
    return all(character in rest for character in short)


def _of_the_text(agreement: Agreement, citations: dict[str, str]) -> Iterator[Notice]:
    yield from agreement.document.notices
    if not agreement.limits:
        yield notice("no_limits")
    with_limits = {limit.clause for limit in agreement.limits}
    topics = {_SUPERVISION, *(clause.topic for clause in agreement.clauses if clause.path in with_limits)}
    supervising = {clause.path for clause in agreement.clauses if clause.topic in topics}
    unread = (each.clause for each in agreement.unread if each.kind in ("percentage", "rating", "money"))
    if clauses := [citations[path] for path in dict.fromkeys(unread) if path in supervising]:
        yield notice("unread_figures", clauses=_some_of(clauses))


def _some_of(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + "…" * (len(names) > _MOST_NAMED)
