"""Funds side by side, and one fund among its peers."""

from typing import Any

from extractor.analysis.comparison import Comparison, PeerReport
from extractor.analysis.comparison.overview import HANDFUL
from extractor.export.comparison_files import comparison_file
from extractor.export.comparison_grid import Grid, grid_of
from extractor.web.pages.overview import every_item, row_kinds, row_options
from extractor.web.paging import Paging
from extractor.web.selection import choosing, filter_choices, select, survey
from extractor.web.visit import Visit

_FUNDS_A_PAGE = 50
_INSTITUTIONS = ("manager", "custodian")


def table(visit: Visit) -> Any:
    selection = select(visit)
    wants_grid = visit.text("view") == "grid" or visit.text("against") or visit.text("page") or visit.part("ending")
    if len(selection.funds) > HANDFUL and not wants_grid:
        return every_item(visit, selection)
    context = {"selection": selection, "kinds": row_kinds(visit), "choosing": choosing(visit)}
    if not selection.is_ready:
        return visit.html("compare.html", comparison=None, **context)
    against = visit.fund_named(visit.text("against")) if visit.text("against") else None
    comparison = visit.library.compare(selection.funds, against=against, **row_options(visit))
    grid = grid_of(comparison, fund_per_row=False)
    if visit.part("ending"):
        return _download(visit, comparison, grid)
    paging = Paging.of(visit, len(comparison.funds), _FUNDS_A_PAGE)
    return visit.html(
        "compare.html",
        comparison=comparison,
        grid=grid,
        sections=_sections(comparison, grid),
        columns=paging.cut(list(enumerate(comparison.funds))),
        paging=paging,
        **context,
    )


def peers(visit: Visit) -> Any:
    fund, library = visit.fund, visit.library
    manager, custodian = (visit.text(role) or None for role in _INSTITUTIONS)
    of_its_type = [each for each in library.funds(fund_type=fund.fund_type) if each.id != fund.id]
    narrowed = library.funds(fund_type=fund.fund_type, manager=manager, custodian=custodian)
    surveyed = survey(visit, [each for each in narrowed if each.id != fund.id])
    report = library.peers(fund, surveyed.funds, manager=manager, custodian=custodian, **row_options(visit))
    grid = grid_of(report)
    if visit.part("ending"):
        return _download(visit, report, grid)
    choices = filter_choices(visit, of_its_type)
    return visit.html(
        "peers.html",
        survey=surveyed,
        report=report,
        grid=grid,
        sections=_sections(report, grid),
        kinds=row_kinds(visit),
        filters={role: choices[role] for role in _INSTITUTIONS},
    )


def _sections(result: Comparison | PeerReport, grid: Grid) -> list[tuple[str, list[Any]]]:
    """Each row beside the line that draws it."""
    rows = iter(result.rows)
    return [(title, [(next(rows), line) for line in lines]) for title, lines in grid.sections]


def _download(visit: Visit, result: Comparison | PeerReport, grid: Grid) -> Any:
    ending = visit.part("ending")
    return visit.download(f"{grid.title}.{ending}", comparison_file(result, ending))
