"""A playbook in memory: rules, the instruments that they come from, and the funds that they bind."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from extractor.analysis.checks.findings import Severity
from extractor.analysis.checks.phrasing import Words
from extractor.analysis.strictness import Bound
from extractor.extract.positions.own_questions import OwnQuestion
from extractor.model import Agreement, Selection
from extractor.vocabulary import shape

Subject = Literal["limit", "term", "fee", "threshold", "deadline", "instrument", "chapter", "text", "position"]
SUBJECT_LISTS = {
    "limit": "concepts",
    "term": "terms",
    "fee": "terms",
    "threshold": "thresholds",
    "deadline": "deadline_kinds",
    "instrument": "instruments",
    "chapter": "topics",
}
HOLDS, NAMED = "holds:", "name:"
_ARTICLE = shape(r"([0-9]+(?:-[0-9]+)?)(\(.*)?", "32(1)")


@dataclass(frozen=True, slots=True, kw_only=True)
class Source:
    id: str
    title: Words
    number: str | None = None
    short_titles: tuple[str, ...] = ()
    start: date | None = None
    until: date | None = None
    """The first day on which it was no longer in force."""
    replaced_by: str | None = None
    numbered_from: date | None = None
    """The first day of the text whose articles the rules cite, where an earlier text numbered them otherwise."""

    def cited(self, article: str | None = None) -> Words:
        zh, en = f"《{self.title.zh}》", self.title.en
        if self.number:
            zh, en = f"{zh}（{self.number}）", f"{en} ({self.number})"
        if article is None:
            return Words(zh, en)
        parts = _ARTICLE.fullmatch(article)
        if parts is None:
            return Words(zh + article, f"{en}, {article}")
        within = (parts[2] or "").replace("(", "（").replace(")", "）")
        return Words(f"{zh}第{parts[1].replace('-', '至')}条{within}", f"{en}, art. {article}")


@dataclass(frozen=True, slots=True)
class Funds:
    """Alternatives, each of which is tags that must all hold. A tag after `-` must not."""

    alternatives: tuple[tuple[str, ...], ...]

    def include(self, agreement: Agreement) -> bool:
        return any(
            all(_has(agreement, tag.removeprefix("-")) != tag.startswith("-") for tag in tags)
            for tags in self.alternatives
        )


ALL_FUNDS, NO_FUNDS = Funds(((),)), Funds(())


def _has(agreement: Agreement, tag: str) -> bool:
    if tag.startswith(HOLDS):
        return any(HOLDS + each.instrument == tag and each.status == "allowed" for each in agreement.instruments)
    if tag.startswith(NAMED):
        return tag.removeprefix(NAMED) in agreement.profile.fund_name
    return tag == agreement.profile.fund_type or tag in agreement.profile.traits


@dataclass(frozen=True, slots=True, kw_only=True)
class Question:
    key: str
    name: Words
    answers: Mapping[str, Words]
    own: OwnQuestion | None = None
    """How it is read, unless it is a standard one."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Standing:
    """The figures within some bounds, or else some values or answers."""

    bounds: tuple[Bound, ...] = ()
    values: tuple[Decimal | str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Rule:
    """docs/playbooks.md explains each field under its name in the file."""

    id: str
    name: Words
    subject: Subject
    kinds: tuple[str, ...]
    """The ids that the subject names; for `text`, its pattern."""

    bounds: tuple[Bound, ...] = ()
    one_of: tuple[Decimal | str, ...] = ()
    unit: str | None = None
    banned: bool = False
    fee_bases: tuple[str, ...] = ()
    cure: Bound | Literal["none"] | None = None
    needs: tuple[tuple[re.Pattern[str], Words], ...] = ()
    required: Funds = NO_FUNDS
    question: Question | None = None
    must_answer: tuple[str, ...] = ()
    must_not_answer: tuple[str, ...] = ()
    preferred: Standing | None = None
    """Within `bounds` or `one_of`, which then hold all that is acceptable."""
    acceptable_answers: tuple[str, ...] = ()
    refused_values: tuple[Decimal | str, ...] = ()

    funds: Funds = ALL_FUNDS
    except_funds: Funds = NO_FUNDS
    counts: tuple[Selection, ...] = ()
    base: str | None = None
    scope: str | None = None
    period: str | None = None
    condition: str | None = None
    except_condition: str | None = None
    except_limits: tuple[str, ...] = ()
    share_classes: tuple[str, ...] = ()
    actors: tuple[str, ...] = ()
    actions: tuple[str, ...] = ()
    topics: tuple[str, ...] = ()
    except_topics: tuple[str, ...] = ()
    words: tuple[re.Pattern[str], ...] = ()
    measuring: tuple[re.Pattern[str], ...] = ()
    except_words: tuple[re.Pattern[str], ...] = ()

    source: Source | None = None
    article: str | None = None
    start: date | None = None
    until: date | None = None
    transition_until: date | None = None
    replaced_by: str | None = None
    confirmed: bool = True
    severity: Severity = "error"
    missing_severity: Severity = "note"
    exemptions: Words | None = None
    advice: Words | None = None
    wording: str | None = None
    public_message: Words | None = None

    @property
    def citation(self) -> Words | None:
        return self.source.cited(self.article) if self.source else None

    def as_cited_on(self, day: date) -> "Rule":
        if self.source and self.source.numbered_from and day < self.source.numbered_from:
            return replace(self, source=replace(self.source, number=None), article=None)
        return self

    def binds(self, agreement: Agreement) -> bool:
        return self.funds.include(agreement) and not self.except_funds.include(agreement)

    def is_in_force(self, day: date) -> bool:
        return (self.start or date.min) <= day and (self.until is None or day < self.until)


@dataclass(frozen=True, slots=True, kw_only=True)
class Playbook:
    id: str
    name: Words
    date: date | None
    sources: Mapping[str, Source]
    rules: Mapping[str, Rule]
