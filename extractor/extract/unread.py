"""Lists the figures that no fact accounts for, and the statements that gave no duty."""

from collections.abc import Iterator

from extractor.language.grammar.analysis import Analysis
from extractor.model import Unread
from extractor.model.facts import UnreadKind
from extractor.vocabulary import shape, words

FIGURE_KINDS: dict[str, UnreadKind] = {
    "percent": "percentage",
    "duration": "duration",
    "clock": "clock_time",
    "rating": "rating",
    "money": "money",
}
_LIABILITY = shape(r"{bearing}|{compensating}|免责|负[^,]{0,6}责", "各自承担")


def read_unread(analysis: Analysis) -> Iterator[Unread]:
    sentence = analysis.sentence
    if not (analysis.predicates or analysis.announcement) and _seems_to_bind(analysis):
        yield Unread(**sentence.evidence(0, len(sentence.text), "unread"), kind="statement")
    for figure in sentence.quantities:
        kind = FIGURE_KINDS.get(figure.kind)
        is_capital = kind == "money" and sentence.clause.topic == "parties"  # which the profile reads
        if kind and not is_capital and not sentence.accounts_for(figure):
            yield Unread(**sentence.evidence(figure.start, figure.end, "unread"), kind=kind)


def _seems_to_bind(analysis: Analysis) -> bool:
    if analysis.sentence.is_heading or analysis.sentence.clause.topic == "parties":
        return False
    names_a_party = any(phrase.mentions for phrase in analysis.phrases)
    # In a listed case (不能履职的) or a statement of aims (确保安全), only a strong modal would bind anyone.
    weak = (
        words("weak_modal", "verb_like_modal")
        if analysis.inherited.circumstance or "目的是" in analysis.sentence.text
        else ()
    )
    has_a_modal = any(p.denies or any(modal.word not in weak for modal in p.modals) for p in analysis.phrases)
    return (names_a_party and has_a_modal) or bool(_LIABILITY.search(analysis.sentence.bare))
