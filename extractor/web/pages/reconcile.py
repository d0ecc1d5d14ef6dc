"""A fund's custody agreement beside its contract or prospectus."""

from typing import Any

from extractor.analysis.reconciliation.model import phrase
from extractor.export import reconciliation
from extractor.export.reconciliation_files import reconciliation_file
from extractor.web.visit import RefusalError, Visit


def rows(visit: Visit) -> Any:
    library, fund, ending = visit.library, visit.fund, visit.part("ending")
    if not (others := library.counterparts(fund)):
        if ending:
            raise RefusalError("nothing_to_reconcile", 404)
        return visit.html("reconcile.html", result=None)
    other = next((each for each in others if each.kind == visit.text("with")), others[0])
    result = library.reconcile(fund, other, language=visit.language)
    if ending:
        return visit.download(
            visit.file_name(phrase("title", visit.language), ending), reconciliation_file(result, ending)
        )
    return visit.html("reconcile.html", result=result, funds=(fund, other), others=others, words=reconciliation)
