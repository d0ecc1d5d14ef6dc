"""The facts of a passage in the form in which a redline sets them against another's."""

from dataclasses import dataclass, replace
from decimal import Decimal

from extractor.analysis.comparison import items, wording
from extractor.analysis.comparison.limit_rows import formula_for, has_tier, lifts_of
from extractor.analysis.comparison.phrases import listed
from extractor.analysis.redline.model import phrase
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.model import Deadline, Duty, Fact, Fee, Instrument, Limit, Term, Threshold
from extractor.store.labels import field_label
from extractor.vocabulary import Language, entries, label

# One figure can be a fee, a term and a deadline at once. The first of these speaks for it.
_PRECEDENCE = (Fee, Term, Limit, Threshold, Deadline, Instrument)
TIMES = {"duration", "clock", "t_plus"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Claim:
    about: tuple[object, ...]
    """Equal for claims on one thing."""
    kind: str
    """The kind of substance, if it comes or goes."""
    subject: str
    """Empty where only the words around it say what it is."""
    text: str
    basis: tuple[str, ...] = ()
    basis_key: object = None
    """Equal for one basis, however it is worded."""
    is_named: bool = True
    """Its subject is the same thing wherever in an agreement it stands."""
    review_text: str = ""
    clause: str = ""
    focus: Span = (0, 0)
    sentence: Span = (0, 0)
    fact: Fact | None = None


def claims_of(passage: Passage, language: Language) -> list[Claim]:
    claims: list[Claim] = []
    facts = list(passage.facts())
    for kind in _PRECEDENCE:
        if not (own := [each for each in facts if isinstance(each[0], kind)]):
            continue
        spoken_for = SpanIndex(claims, lambda claim: claim.focus)
        for fact, focus, sentence in own:
            if not spoken_for.overlapping(focus) and (claim := _claim(fact, language)):
                review = label("review_states", fact.review, language) if fact.review else ""
                subject = claim.subject or passage.around(focus)
                claim = replace(claim, subject=subject, review_text=review, clause=fact.clause, fact=fact)
                claims.append(replace(claim, focus=focus, sentence=sentence))
    return sorted(claims, key=lambda claim: claim.focus)


def duty_subject(duty: Duty, language: Language) -> str:
    actors = field_label("duties", "actors", duty.actors, language)
    return phrase("duty", language, actors=actors, action=duty.action_text) if actors else duty.action_text


def _claim(fact: Fact, language: Language) -> Claim | None:
    match fact:
        case Fee():
            item, fee = (
                items.named_item("fee", fact.kind, fact.share_class, language),
                wording.fee_statement(fact, language),
            )
            return Claim(
                about=(item.key,),
                kind="figure",
                subject=item.label,
                text=fee.text,
                basis=fee.details,
                basis_key=fee.base,
            )
        case Term():
            item = items.named_item("term", fact.key, fact.share_class, language)
            text = wording.term_statement(fact, language).text
            return Claim(about=(item.key,), kind=_kind_of(fact.value, fact.unit), subject=item.label, text=text)
        case Limit():
            return _limit_claim(fact, language)
        case Threshold():
            text = wording.bound_text(fact.comparator, fact.value, fact.unit, language)
            subject = label("thresholds", fact.kind, language)
            return Claim(about=("threshold", fact.kind), kind="figure", subject=subject, text=text, is_named=False)
        case Deadline() if fact.kind == "fixed" or fact.length is not None:
            text = wording.deadline_statement(fact, language).text
            about = "deadline", fact.action
            return Claim(about=about, kind="deadline", subject="", text=text, is_named=False)
        case Instrument() if fact.instrument != "other":
            subject, text = label("instruments", fact.instrument, language), label("statuses", fact.status, language)
            return Claim(
                about=("instrument", fact.instrument, fact.status), kind="instrument", subject=subject, text=text
            )
    return None


def _limit_claim(limit: Limit, language: Language) -> Claim:
    item = items.limit_item(limit, language)
    basis = (
        item.basis,
        phrase("has_condition", language) if limit.condition and not has_tier(limit) else "",
        *(lifts_of(limit, language) or [phrase("has_exception", language) if limit.exception else ""]),
    )
    return Claim(
        about=("limit", item.label),
        kind="limit",
        subject=item.label,
        text=wording.bound_text(limit.comparator, limit.value, limit.unit, language),
        basis=tuple(filter(None, basis)),
        basis_key=(item.key, *basis[1:]),
        is_named=limit.concept != "other" or formula_for(limit).complete,
    )


def _kind_of(value: Decimal | str, unit: str | None) -> str:
    entry = entries("units").get(unit or "")
    if entry and entry.group in TIMES:
        return "deadline"
    return "figure" if isinstance(value, Decimal) else "term"


def shown(claim: Claim, language: Language, *, with_basis: bool) -> str:
    note = listed([*(claim.basis if with_basis else ()), claim.review_text], language)
    return phrase("with_note", language, text=claim.text, note=note) if note else claim.text
