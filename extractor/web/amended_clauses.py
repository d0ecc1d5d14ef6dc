"""What the page of an amended text says beside each clause that a supplement speaks of."""

from collections import defaultdict
from dataclasses import dataclass

from extractor.model import Amendment, Document
from extractor.store.amendments import amendment_text, supplement_name
from extractor.vocabulary import Language, label

_MOST_LINKS = 20


@dataclass(frozen=True, slots=True)
class AmendedClauses:
    summary: str
    citations: dict[str, str]
    """Of the first clauses that were changed, by path."""
    notes: dict[str, list[tuple[str, Amendment]]]
    """Each amendment with its mark, under each clause that it speaks of, but not again under that clause's items."""


def amended_clauses(document: Document, language: Language) -> AmendedClauses:
    clauses = {clause.path: clause for clause in document.clauses}
    notes = defaultdict(list)
    for amendment in document.amendments:
        for path in (each for each in amendment.targets if clauses[each].parent not in amendment.targets):
            notes[path].append((amendment_text(amendment, language), amendment))
    names = dict.fromkeys(supplement_name(each, language) for each in document.amendments if each.status == "applied")
    supplements = ("、" if language == "zh" else ", ").join(names)
    changed = [path for path in clauses if any(each.status == "applied" for _, each in notes.get(path, ()))]
    return AmendedClauses(
        summary=supplements and label("amendment_phrases", "as_amended", language).format(supplements=supplements),
        citations={path: clauses[path].citation for path in changed[:_MOST_LINKS]},
        notes=dict(notes),
    )
