"""Which row a fact belongs in, so that like goes with like, and the order of the rows."""

from functools import cache

from extractor.analysis.comparison.limit_rows import basis_of, key_without_digest, row_key, side_of, subject_of
from extractor.analysis.comparison.model import Item, RowKind
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.extract.limits.concepts import known_formula
from extractor.model import Limit
from extractor.vocabulary import Language, entries, label

LIMITS_TOPIC = "custodian_supervision"
PROFILE_FIELDS = ("fund_type", "manager", "custodian", "date", "extent", "unread")

_KINDS: tuple[RowKind, ...] = ("profile", "fee", "limit", "term", "deadline", "position")
NAMED_IN = {"fee": "terms", "term": "terms", "limit": "concepts", "deadline": "key_deadlines", "position": "questions"}
_FEES = {"management_fee", "custody_fee", "sales_service_fee"}


def profile_item(name: str, language: Language) -> Item:
    section = phrase("profile", language)
    return Item(key=name, kind="profile", name=name, topic="parties", section=section, label=phrase(name, language))


@cache
def named_item(kind: RowKind, name: str, share_class: str | None, language: Language) -> Item:
    """For a fee, a term, a key deadline or a question."""
    entry = entries(NAMED_IN[kind]).get(name)
    topic = (entry and entry.group) or "other"
    text = label(NAMED_IN[kind], name, language)
    return Item(
        key=f"{name}:{share_class}" if share_class else name,
        kind=kind,
        name=name,
        topic=topic,
        section=label("topics", topic, language),
        label=phrase("share_class", language, label=text, name=share_class) if share_class else text,
    )


def limit_item(limit: Limit, language: Language) -> Item:
    measured, base, setting = basis_of(limit, language)
    return Item(
        key=row_key(limit),
        kind="limit",
        name=limit.concept,
        topic=LIMITS_TOPIC,
        section=_limits_section(limit.concept, language),
        label=phrase(side_of(limit), language, label=subject_of(limit, language)),
        basis=listed([measured, base and phrase("base", language, base=base), *setting], language),
    )


def unvalued_items(language: Language) -> list[Item]:
    """A row for each item, to show where some fund mentions it and none has a value."""
    named = [named_item(term_kind(name), name, None, language) for name in entries("terms")]
    named += [named_item("deadline", name, None, language) for name in entries("key_deadlines")]
    named += [named_item("position", name, None, language) for name in entries("questions")]
    return named + [
        Item(
            key=name,
            kind="limit",
            name=name,
            topic=LIMITS_TOPIC,
            section=_limits_section(name, language),
            label=label("concepts", name, language),
        )
        for name in entries("concepts")
        if name != "other"
    ]


def term_kind(name: str) -> RowKind:
    return "fee" if name in _FEES else "term"


def _limits_section(concept: str, language: Language) -> str:
    return phrase("limits", language, group=label("limit_groups", limit_group(concept), language))


def limit_group(concept: str) -> str:
    entry = entries("concepts").get(concept)
    return (entry and entry.group) or "other"


def reading_order(item: Item) -> tuple[int | str, ...]:
    """The funds, their fees and their limits, and then the other topics as an agreement has them."""
    if item.kind == "profile":
        return 0, PROFILE_FIELDS.index(item.name)
    if item.kind == "limit":
        # The list of concepts has the narrow before the broad, and people read the broad first.
        place = _rank("limit_groups", limit_group(item.name)), -_rank("concepts", item.name)
        stem = key_without_digest(item.key)
        variant = (item.label, item.basis) if stem != item.key else ("", "")
        return 2, *place, "" if known_formula(item.name) else item.label, ":max:" in item.key, stem, *variant, item.key
    place = _rank("topics", item.topic), _KINDS.index(item.kind)
    return 1 if item.topic == "fees" else 3, *place, _rank(NAMED_IN[item.kind], item.name), item.key


@cache
def _rank(name: str, entry_id: str) -> int:
    ids = list(entries(name))
    return ids.index(entry_id) if entry_id in ids else len(ids)
