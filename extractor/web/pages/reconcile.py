"""A fund's custody agreement beside its contract or prospectus."""

from typing import Any

from extractor.analysis.reconciliation.model import phrase
from extractor.export import reconciliation
from extractor.export.reconciliation_files import reconciliation_file
from extractor.web.visit import RefusalError, Visit


def rows(visit: Visit) -> Any:
    library, fund, ending = visit.library, visit.fund, visit.part("ending")
    agreements = (each for each in library.documents(fund.id) if each.kind == "agreement")
    current = next((each for each in agreements if each.version == each.latest_version), None)
    agreement = fund if fund.kind == "agreement" else current
    others = library.counterparts(agreement) if agreement else []
    if fund.kind in (each.kind for each in others):
        others = [fund if each.kind == fund.kind else each for each in others]
    if not (agreement and others):
        if ending:
            raise RefusalError("nothing_to_reconcile", 404)
        return visit.html("reconcile.html", result=None)
    other = next((each for each in others if each.kind == (visit.text("with") or fund.kind)), others[0])
    result = library.reconcile(agreement, other, language=visit.language)
    if ending:
        name = f"{fund.name}-{phrase('title', visit.language)}.{ending}"
        return visit.download(name, reconciliation_file(result, ending))
    return visit.html("reconcile.html", result=result, funds=(agreement, other), others=others, words=reconciliation)
