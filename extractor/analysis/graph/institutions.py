"""One institution across the library: its funds, the institutions that it works with, and its duties."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from extractor.analysis.graph.relations import counted
from extractor.model import Duty
from extractor.store.funds import Fund


@dataclass(frozen=True, slots=True, kw_only=True)
class Mandate:
    fund: Fund
    role: str
    """`custodian` or `manager`."""
    counterpart: str | None
    """The fund's manager for its custodian, and its custodian for its manager."""
    by_modality: dict[str, int]


@dataclass(frozen=True, slots=True, kw_only=True)
class Institution:
    id: int
    name: str
    mandates: tuple[Mandate, ...]
    counterparts: dict[str, int]
    """The number of funds with each."""
    by_modality: dict[str, int]
    """With `by_action` and `by_recipient`, its duties in all those funds."""
    by_action: dict[str, int]
    by_recipient: dict[str, int]


def describe_institution(number: int, name: str, funds: Iterable[tuple[Fund, Iterable[Duty]]]) -> Institution:
    mandates = []
    modalities: Counter[str] = Counter()
    actions: Counter[str] = Counter()
    recipients: Counter[str] = Counter()
    for fund, duties in funds:
        role, counterpart = ("custodian", fund.manager) if fund.custodian_id == number else ("manager", fund.custodian)
        own = [duty for duty in duties if role in duty.actors]
        by_modality = counted(duty.modality for duty in own)
        mandates.append(Mandate(fund=fund, role=role, counterpart=counterpart, by_modality=by_modality))
        modalities.update(by_modality)
        actions.update(duty.action for duty in own)
        recipients.update(party for duty in own for party in duty.recipients if party != role)
    return Institution(
        id=number,
        name=name,
        mandates=tuple(mandates),
        counterparts=counted(mandate.counterpart for mandate in mandates if mandate.counterpart),
        by_modality=dict(modalities.most_common()),
        by_action=dict(actions.most_common()),
        by_recipient=dict(recipients.most_common()),
    )
