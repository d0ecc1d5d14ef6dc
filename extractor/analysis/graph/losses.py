"""Who bears which loss, and in which case."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extractor.analysis.graph.links import allocates_loss
from extractor.analysis.graph.network import Graph, flow, origin_of
from extractor.analysis.graph.rows import duty_key
from extractor.analysis.graph.statements import Statement, premise_of, read_statements
from extractor.analysis.graph.wording import cue
from extractor.model import Agreement, Duty
from extractor.text.normalise import normalise

_SENTENCES_BACK = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class Loss:
    """A liability or an exemption from one, with the case in which it holds."""

    duty: Duty
    event: str | None
    """The known event that it follows from, if any."""
    case: str | None
    """The agreement's words for when it holds: those before it, and the fault in an earlier sentence that they go on
    from."""
    listed_cases: tuple[str, ...]
    """The items under it, where it introduces a list: 下列情况下免责：."""
    citation: str


def find_losses(agreement: Agreement, graph: Graph, party: str | None) -> list[Loss]:
    statements = read_statements(agreement.duties, {clause.path: clause for clause in agreement.clauses})
    causes = flow(graph)
    sentences: dict[int, list[Statement]] = defaultdict(list)
    items: dict[str | None, list[str]] = defaultdict(list)
    for statement in statements:
        sentences[statement.sentence].append(statement)
    for clause in agreement.clauses:
        items[clause.parent].append(clause.text)
    losses = []
    for statement in statements:
        duty = statement.duty
        if allocates_loss(statement) and party in (None, *duty.actors):
            origin = origin_of(causes, duty_key(duty.id))
            earlier = list(_earlier_words(statement, sentences, origin["label"] if origin else ""))
            loss = Loss(
                duty=duty,
                event=origin["event"] if origin and origin["event"] != "other" else None,
                case=" … ".join(filter(None, (*reversed(earlier), _own_words(statement)))) or None,
                listed_cases=tuple(items[duty.clause]) if duty.quote.rstrip().endswith(("：", ":")) else (),
                citation=statement.clause.citation,
            )
            losses.append(loss)
    return losses


def _own_words(statement: Statement) -> str:
    """The sentence so far, unless the duty owes nothing to the duties that precede it there."""
    duty = statement.duty
    if duty.condition or cue("resulting", statement.lead + statement.text):
        return premise_of(duty.quote[: duty.focus_start - duty.start])
    return statement.premise


def _earlier_words(statement: Statement, sentences: dict[int, list[Statement]], event: str) -> Iterator[str]:
    """由此造成的损失 says nothing without the fault that an earlier sentence names. The nearest words come first."""
    said, sentence = statement.duty.quote, sentences[statement.sentence]
    for number in range(statement.sentence - 1, statement.sentence - 1 - _SENTENCES_BACK, -1):
        before = sentences.get(number)
        if not before or before[0].paragraph != statement.paragraph or not _goes_on(sentence):
            break
        words = _fault_in(before, is_negated=bool(cue("otherwise", sentence[0].lead)))
        said, sentence = said + words, before
        yield words
    # The event may stand further back, as before the first of two cases: 如发现…，如未成交，则…；如已成交，则….
    leans_on_it = (
        _goes_on(sentence)
        or not (sentence[0].duty.condition and sentence[0].lead)
        or cue("supposing", sentence[0].lead)
    )
    if event not in said and leans_on_it:
        yield event


def _goes_on(sentence: Sequence[Statement]) -> bool:
    """It opens with a result, and does not say of what."""
    opening = normalise(sentence[0].duty.quote)
    return bool(cue("opens_with_a_result", opening) or cue("otherwise", opening))


def _fault_in(sentence: Sequence[Statement], *, is_negated: bool) -> str:
    """What the sentence supposes; or what it asks, where the next goes on with 否则."""
    last = sentence[-1].duty
    premises = [each for each in sentence if each.premise]
    if is_negated or not premises:
        return last.quote.rstrip("。；; ")
    first = premises[0].duty
    start = first.quote.find(premises[0].premise)
    end = first.quote.rfind(premises[-1].premise) + len(premises[-1].premise)
    return first.quote[start:end] if 0 <= start < end else premises[-1].premise
