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
_INSTRUMENTS_IN_A_LIST = 3
_LIABILITY = shape(r"{bearing}|{compensating}|免责|负[^,]{0,6}责", "各自承担")
_FILES_WITH_THE_REGULATOR = shape(r"报{parties.regulator}备案(?![的后]|[^,]{0,4}之日)", "报中国证监会备案")


def read_unread(analysis: Analysis, *, gave_scope: bool) -> Iterator[Unread]:
    sentence = analysis.sentence
    gave_duty = analysis.predicates or analysis.announcement
    if not gave_duty and (_seems_to_bind(analysis) or (not gave_scope and _lists_instruments(analysis))):
        yield Unread(**sentence.evidence(0, len(sentence.text), "unread"), kind="statement")
    for figure in sentence.quantities:
        kind = FIGURE_KINDS.get(figure.kind)
        is_capital = kind == "money" and sentence.clause.topic == "parties"  # which the profile reads
        if kind and not is_capital and not sentence.accounts_for(figure):
            yield Unread(**sentence.evidence(figure.start, figure.end, "unread"), kind=kind)


def _lists_instruments(analysis: Analysis) -> bool:
    """Several instruments and no ratio, in the chapter on limits, are likely a part of the scope."""
    sentence = analysis.sentence
    if not sentence.clause.is_on_investment or any(f.kind == "percent" for f in sentence.figures):
        return False
    if not any(phrase.mentions for phrase in analysis.phrases) and "投" not in sentence.bare:  # a mere definition
        return False
    return len({part.meaning.instrument for part in sentence.parts} - {None}) >= _INSTRUMENTS_IN_A_LIST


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
    files = _FILES_WITH_THE_REGULATOR.search(analysis.sentence.bare) and not analysis.inherited.circumstance
    return (names_a_party and has_a_modal) or bool(files or _LIABILITY.search(analysis.sentence.bare))
