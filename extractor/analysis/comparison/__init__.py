"""Sets funds side by side: the table, one fund among its peers, the spread of one item, and the overview of all."""

from extractor.analysis.comparison.custodian import Concession, CustodianReport, custodian_report
from extractor.analysis.comparison.model import Cell, Comparison, Row, Source, Statement
from extractor.analysis.comparison.overview import Overview, overview_of
from extractor.analysis.comparison.peers import PeerReport, PeerRow, compare_with_peers
from extractor.analysis.comparison.reading import FACTS_COMPARED, FundReading, read_fund
from extractor.analysis.comparison.spread import Bar, Holder, Spread, spread_of
from extractor.analysis.comparison.table import compare_funds

__all__ = [
    "FACTS_COMPARED",
    "Bar",
    "Cell",
    "Comparison",
    "Concession",
    "CustodianReport",
    "FundReading",
    "Holder",
    "Overview",
    "PeerReport",
    "PeerRow",
    "Row",
    "Source",
    "Spread",
    "Statement",
    "compare_funds",
    "compare_with_peers",
    "custodian_report",
    "overview_of",
    "read_fund",
    "spread_of",
]
