"""The answers of `graph` as a terminal shows them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from extractor.cli.options import say
from extractor.cli.terminal import print_line, print_table
from extractor.export.fact_tables import fact_table
from extractor.store.labels import deadline_label, field_label
from extractor.vocabulary import Language, entries, label

if TYPE_CHECKING:
    from extractor.analysis.graph.chains import Chain, Step
    from extractor.analysis.graph.institutions import Institution
    from extractor.analysis.graph.losses import Loss
    from extractor.analysis.graph.peers import PeerDuty, PeerReport
from extractor.analysis.graph.relations import Owed, PartyMap


def _headings(language: Language, zh: str, en: str) -> list[str]:
    return say(language, zh, en).split("|")


def _counts(name: str, counts: dict[str, int], language: Language) -> str:
    return " · ".join(f"{label(name, each, language)} {count}" for each, count in counts.items())


def _parties(roles: tuple[str, ...], language: Language) -> str:
    return field_label("duties", "actors", roles, language) or say(language, "主体不明", "Actor unclear")


def _nothing(language: Language) -> None:
    print_line(say(language, "未读到符合条件的内容。", "Nothing of that kind was read."))


def print_parties(parties: PartyMap, chains: Sequence[Chain], language: Language) -> None:
    modalities = entries("modalities")
    print_table(
        [say(language, "当事方", "Party"), *(label("modalities", each, language) for each in modalities)],
        (
            [label("parties", party.role, language), *(party.by_modality.get(each, 0) for each in modalities)]
            for party in parties.parties
        ),
        title=parties.fund_name,
    )
    print_line()
    print_table(
        _headings(language, "由|向|项数|行为", "From|To|Duties|Actions"),
        (
            (
                _parties((arrow.source,), language),
                _parties((arrow.target,), language),
                arrow.count,
                _counts("actions", arrow.by_action, language),
            )
            for arrow in parties.arrows
        ),
    )
    print_line()
    print_table(
        _headings(language, "链条|--event|事件|条款|步数", "Chain|--event|Event|Clause|Steps"),
        (
            (each.number, each.event, label("events", each.event, language), each.clause, len(each.steps))
            for each in chains
        ),
    )


def print_owed(owed: Owed, language: Language) -> None:
    if not owed.duties:
        _nothing(language)
        return
    print_table(*fact_table("duties", owed.duties, language, quotes=False))
    print_line()
    print_line(say(language, "按主题：", "By topic: ") + _counts("topics", owed.by_topic, language))
    print_line(say(language, "按行为：", "By action: ") + _counts("actions", owed.by_action, language))
    print_line(say(language, "按性质：", "By modality: ") + _counts("modalities", owed.by_modality, language))


def print_chains(chains: Sequence[Chain], language: Language) -> None:
    if not chains:
        _nothing(language)
    for chain in chains:
        print_line(f"#{chain.number} {label('events', chain.event, language)} · {chain.clause}", bold=True)
        waiting = {trigger.key: trigger for trigger in chain.triggers}
        numbers = {step.key: number for number, step in enumerate(chain.steps, 1)}
        for step in chain.steps:
            if trigger := waiting.pop(step.after, None):
                print_line(f"  [{label('events', trigger.event, language)}] {trigger.text}")
            _print_step(step, numbers, language)
        print_line()


def _print_step(step: Step, numbers: dict[str, int], language: Language) -> None:
    link = f"{numbers[step.after]} → {label('edge_kinds', step.link, language)}" if step.after in numbers else ""
    recipients = f" → {_parties(step.recipients, language)}" if step.recipients else ""
    times = dict.fromkeys(
        deadline_label(each, language)
        + ("" if each.actors in (step.actors, ()) else f" ({_parties(each.actors, language)})")
        for each in step.deadlines
    )
    facts = (_parties(step.actors, language) + recipients, label("modalities", step.modality, language), *times)
    print_line(f"    {numbers[step.key]}. {f'({link}) ' if link else ''}{' · '.join((*facts, step.clause))}")
    print_line(f"       {step.condition + ' … ' if step.condition else ''}{step.text}")


def print_losses(losses: Sequence[Loss], language: Language) -> None:
    if not losses:
        _nothing(language)
        return
    print_table(
        _headings(language, "条款|当事方|性质|情形|内容", "Clause|Party|Modality|Case|What"),
        (
            (
                loss.duty.clause,
                _parties(loss.duty.actors, language),
                label("modalities", loss.duty.modality, language),
                " ".join((loss.case or "", *loss.listed_cases)),
                loss.duty.action_text,
            )
            for loss in losses
        ),
    )


def print_peers(report: PeerReport, language: Language) -> None:
    print_line(report.fund.title, bold=True)
    zh = (
        f"与 {report.peers} 份协议比较。已比较 {report.compared} 项；"
        f"另有 {report.not_compared} 项因主体、行为或对象不明确而未比较。"
    )
    en = (
        f"Against {report.peers} peers. {report.compared} duties were compared; "
        f"{report.not_compared} were not, having no clear party, action or subject."
    )
    print_line(say(language, zh, en))
    sections = (
        (say(language, "本协议有而同类协议少有", "In this agreement, rare among its peers"), report.extra),
        (say(language, "多数同类协议有而本协议未读到", "In most peers, not read in this agreement"), report.lacking),
    )
    headings = _headings(
        language, "当事方|性质|行为|对象|同类|条款|原文", "Party|Modality|Action|Subject|Peers|Clause|Wording"
    )
    for title, duties in sections:
        print_line()
        print_table(headings, (_peer_row(each, report, language) for each in duties), title=f"{title} ({len(duties)})")


def _peer_row(found: PeerDuty, report: PeerReport, language: Language) -> list[str]:
    names = (
        ("parties", found.party),
        ("modalities", found.modality),
        ("actions", found.action),
        ("subjects", found.subject),
    )
    whose = "" if found.fund == report.fund else f"{found.fund.title} "
    share = f"{found.peers_with}/{found.peers_known}"
    return [*(label(*name, language) for name in names), share, whose + found.duty.clause, found.duty.action_text]


def print_institution(institution: Institution, language: Language) -> None:
    modalities = entries("modalities")
    print_table(
        [
            *_headings(language, "基金|身份|对方", "Fund|Role|Counterpart"),
            *(label("modalities", each, language) for each in modalities),
        ],
        (
            [
                mandate.fund.title + (say(language, "（摘要）", " (summary)") if mandate.fund.is_summary else ""),
                label("parties", mandate.role, language),
                mandate.counterpart,
                *(mandate.by_modality.get(each, 0) for each in modalities),
            ]
            for mandate in institution.mandates
        ),
        title=institution.name,
    )
    print_line()
    counterparts = " · ".join(f"{name} {count}" for name, count in institution.counterparts.items())
    print_line(say(language, "合作机构：", "Counterparts: ") + counterparts)
    print_line(say(language, "按相对方：", "By recipient: ") + _counts("parties", institution.by_recipient, language))
    print_line(say(language, "按行为：", "By action: ") + _counts("actions", institution.by_action, language))
