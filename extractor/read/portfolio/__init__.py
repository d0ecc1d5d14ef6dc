"""From a table of holdings to a `Portfolio`: a plain table or a valuation table, as xlsx, xls or CSV."""

from dataclasses import replace

from extractor.model import Portfolio
from extractor.read.portfolio.plain import plain_rows
from extractor.read.portfolio.securities import with_securities
from extractor.read.portfolio.tables import find_table
from extractor.read.portfolio.titles import day_in, fund_in
from extractor.read.portfolio.totals import check_net_assets
from extractor.read.portfolio.valuation import valuation_rows

__all__ = ["read_portfolio"]

_VALUATION, _PLAIN = {"account", "name", "value"}, {"kind", "value"}


def read_portfolio(data: bytes, file_name: str, securities: tuple[bytes, str] | None = None) -> Portfolio:
    """`securities` is the content and the name of a file that describes the rows. Raises `DocumentError`."""
    table = find_table(data, file_name, lambda columns: columns >= _VALUATION or columns >= _PLAIN, "no_header")
    rows = plain_rows(table) if "kind" in table.columns else valuation_rows(table)
    if not rows:
        raise table.refusal("no_rows")
    portfolio = Portfolio(file_name=file_name, rows=tuple(rows), on=day_in(table), fund_name=fund_in(table.titles))
    portfolio = replace(portfolio, notices=tuple(table.notices))
    if securities:
        portfolio = with_securities(portfolio, *securities)
    check_net_assets(table, portfolio.rows)
    return portfolio
