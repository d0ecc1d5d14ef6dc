"""What is read from the clauses. Strings named as ids are ids of the vocabulary; `*_text`, conditions and
exceptions are the agreement's own characters."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from extractor.model.amendment import Amendment
from extractor.model.measure import Measure

Comparator = Literal["<=", "<", ">=", ">"]
ReviewState = Literal["confirmed", "corrected", "added", "outdated"]
UnreadKind = Literal["percentage", "duration", "clock_time", "rating", "money", "statement"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Fact:
    """Every fact points at its words. Offsets count characters of the clause's `text`."""

    id: int = 0
    """Its number among the agreement's facts of the same kind, from 1."""
    clause: str
    quote: str
    """The whole sentence: `text[start:end]`."""
    start: int
    end: int
    focus_start: int
    """With `focus_end`, the words inside the quote that carry the fact, such as the figure."""
    focus_end: int
    page: int | None = None
    line: int | None = None
    ocr: bool = False
    rule: str
    review: ReviewState | None = None
    """Set by the library where a person has reviewed the fact; `outdated` if its sentence has changed since."""
    amendment: Amendment | None = None
    """Set by the library where a supplement has changed the fact, or names its clause and could not be worked in."""

    @property
    def focus(self) -> str:
        return self.quote[self.focus_start - self.start : self.focus_end - self.start]

    @property
    def is_vouched_for(self) -> bool:
        return self.review not in (None, "outdated")


@dataclass(frozen=True, slots=True, kw_only=True)
class Limit(Fact):
    concept: str
    comparator: Comparator
    value: Decimal | str
    """Text only for a rating."""
    unit: str
    base: str | None
    scope: str
    measured_text: str = ""
    condition: str | None = None
    exception: str | None = None
    period: str | None = None
    """`open_period` or `closed_period`, where a periodic-open fund's limit holds in only one of them."""
    tested: str | None = None
    """When it is tested: an id of `test_times`."""
    cure: str | None = None
    """What follows a passive breach: an id of `cures`, or None where the agreement does not say."""
    cure_amount: Decimal | None = None
    cure_unit: str | None = None
    cure_clause: str | None = None
    cure_text: str | None = None
    measure: Measure | None = None
    """Its formula. None for a limit that was stored before formulas were read."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Term(Fact):
    key: str
    value: Decimal | str
    unit: str | None
    share_class: str | None = None
    actors: tuple[str, ...] = ()
    """Whom a keeping period binds, where the text says."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Fee(Fact):
    kind: str
    """`management_fee`, `custody_fee` or `sales_service_fee`."""
    status: Literal["charged", "not_charged", "fund_contract"]
    rate: Decimal | None
    """Percent a year: 0 where not charged, None where left to the fund contract."""
    formula_rate: Decimal | None = None
    """The rate in the fee's formula, where that prints one."""
    share_class: str | None = None
    condition: str | None = None
    """The tier, phase or component that the rate is for, where the fee has several."""
    base: str | None = None
    """An id of `fee_bases`."""
    base_text: str | None = None
    accrual: str | None = None
    """With `payment`, an id of `frequencies`."""
    payment: str | None = None
    payment_amount: Decimal | None = None
    payment_unit: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Threshold(Fact):
    kind: str
    """An id of `thresholds`."""
    comparator: Comparator | Literal["="]
    value: Decimal | str
    """Text only for a fraction: `2/3`."""
    unit: str
    measured_text: str = ""
    consequence: str = ""
    actors: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Position(Fact):
    """An answer to a standard question that has no figure."""

    key: str
    """An id of `questions`."""
    answer: str
    """An id of `answers`."""
    favours: str | None = None
    """The party whom the answer favours against the other, if any."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Deadline(Fact):
    kind: Literal["fixed", "prompt", "frequency", "retention"] = "fixed"
    """Only a `fixed` deadline has `amount`, `unit` or `time`; the others have `word` or `length`."""
    amount: Decimal | None
    unit: str | None
    time: str | None
    actors: tuple[str, ...]
    direction: Literal["within", "before", "ahead"] | None = None
    """`within` so long after the trigger; `before` a clock time or day; at least so long `ahead` of the trigger."""
    trigger: str | None = None
    word: str | None = None
    """An id of `prompts` (及时, 下一工作日) or `frequencies` (每半年), or `statutory` for a keeping period."""
    length: Decimal | None = None
    """With `length_unit`, a keeping period or the interval of a frequency."""
    length_unit: str | None = None
    action: str | None = None
    action_text: str = ""
    postponed: bool = False
    """The clause moves a date that falls on a holiday to a later day (顺延)."""
    duty: int | None = None
    """The `id` of the duty that it belongs to."""
    key: str | None = None
    """An id of `key_deadlines`, where a reviewer has named its row of the comparison. Otherwise its words decide."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Duty(Fact):
    actors: tuple[str, ...]
    """Empty where the text does not make the actor clear."""
    modality: str
    action: str
    action_text: str
    recipients: tuple[str, ...] = ()
    condition: str | None = None
    exception: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Instrument(Fact):
    """One entry of the investment scope."""

    instrument: str
    """An id of `instruments`."""
    status: Literal["allowed", "banned"]
    qualifier: str | None = None
    """Words that narrow it, such as a remaining term or a rating."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Reference(Fact):
    """A pointer to other clauses of the same agreement; `focus` is its wording."""

    targets: tuple[str, ...]
    missing: tuple[str, ...] = ()
    """The paths that it names and that do not exist."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CitedLaw(Fact):
    title: str
    """In full, also where the text uses a short name."""
    article: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Definition(Fact):
    short_name: str
    full_name: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Unread(Fact):
    """Words that no rule understood. `focus` is the figure, or the whole of a statement that gave no duty."""

    kind: UnreadKind
