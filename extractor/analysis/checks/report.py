"""Runs every check, and makes a report of what they flag."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from extractor.analysis.checks.disagreements import disagreements
from extractor.analysis.checks.drafting import check_drafting
from extractor.analysis.checks.evidence import Flag, Reading
from extractor.analysis.checks.findings import SEVERITIES, Category, Finding, PlaybookUsed, Report, RuleMet
from extractor.analysis.checks.offers import Signed, with_offers
from extractor.analysis.checks.phrasing import Words, named, sentences
from extractor.analysis.checks.playbook import Playbook
from extractor.analysis.checks.playbook_files import regulations
from extractor.analysis.checks.rules import apply_playbook
from extractor.analysis.unread import count_unread
from extractor.errors import InputError
from extractor.model import FACT_KINDS, Agreement, Fact, Notice
from extractor.store.amendments import amendment_lines, amendment_notices, amendment_text
from extractor.store.reviews import Review
from extractor.text.numerals import format_number

CHECKED_KINDS = tuple(kind for kind in FACT_KINDS if kind not in ("duties", "definitions"))
"""The facts that a check looks at. It also needs every clause."""

_KEY_LENGTH = 6
_REVIEWED = {
    "confirmed": Words("所据内容已经复核人确认。", "This rests on a value that a reviewer confirmed."),
    "corrected": Words("所据为复核人更正后的内容。", "This rests on a reviewer's correction."),
    "added": Words("所据为复核人补录的内容。", "This rests on a fact that a reviewer added."),
    "outdated": Words("该句在复核后已有改动，请重新复核。", "The sentence has changed since it was reviewed."),
}
_SCANNED = Words("该句由扫描件识别，请对照原件。", "The sentence was read from a scan; check it against the original.")


def check_agreement(
    agreement: Agreement,
    *,
    as_of: date | None = None,
    playbooks: Iterable[Playbook] = (),
    dismissals: Mapping[str, Review] | None = None,
    version: int | None = None,
    signed: Iterable[Signed] | None = None,
    others: Iterable[Agreement] = (),
) -> Report:
    """Against the regulations in force on `as_of`, or today, and against the house rules in `playbooks`.

    A finding without wording takes it from the first of `signed` that has some. `others` are the fund's
    contract and prospectus, with which a custody agreement must agree.
    """
    day, law, reading = as_of or date.today(), regulations(), Reading(agreement)
    used = playbooks_in_use(playbooks)
    flags = list(_flags(used, reading, day))
    if signed is not None:
        offered = with_offers([flag for _, flag in flags], used, reading, day, signed)
        flags = [(category, flag) for (category, _), flag in zip(flags, offered, strict=True)]
    flags += (("reconcile", flag) for other in others for flag in disagreements(agreement, other))
    flags.sort(key=lambda each: _reading_order(each[1], reading))
    findings = sorted(_findings(flags, reading), key=lambda finding: SEVERITIES.index(finding.severity))
    findings = [replace(each, dismissal=(dismissals or {}).get(each.key)) for each in findings]
    profile, rules_date = agreement.profile, law.date or day
    return Report(
        fund_name=profile.fund_name,
        fund_type=profile.fund_type,
        traits=profile.traits,
        manager=profile.manager,
        custodian=profile.custodian,
        file_name=agreement.document.file_name,
        version=version,
        is_summary=agreement.document.is_summary,
        as_of=day,
        rules_date=rules_date,
        notice=legal_notice(rules_date).en,
        notice_zh=legal_notice(rules_date).zh,
        playbooks=tuple(PlaybookUsed(id=p.id, name=p.name.en, name_zh=p.name.zh, date=p.date) for p in used),
        caveats=tuple(_caveats(agreement, [flag for _, flag in flags])),
        findings=tuple(each for each in findings if each.dismissal is None),
        dismissed=tuple(each for each in findings if each.dismissal),
        met=tuple(dict.fromkeys(RuleMet(**_outcome(*each, reading)) for each in flags if each[1].severity is None)),
    )


def playbooks_in_use(house_rules: Iterable[Playbook]) -> list[Playbook]:
    used = [regulations(), *house_rules]
    if repeated := [name for name, count in Counter(playbook.id for playbook in used).items() if count > 1]:
        raise InputError(f"two playbooks have the id '{repeated[0]}'; give each its own")
    return used


def legal_notice(rules_date: date) -> Words:
    zh = f"所据法规截至{rules_date}，整理自公开文本，未经律师核对。本结果由程序自动生成，不构成法律意见。"
    en = f"The regulations are as of {rules_date}, from public copies that no lawyer has checked. "
    return Words(zh, en + "This is a machine's check and no legal advice.")


def _flags(playbooks: list[Playbook], reading: Reading, day: date) -> Iterator[tuple[Category, Flag]]:
    law = playbooks[0]
    for playbook in playbooks:
        for flag in apply_playbook(playbook, reading, day):
            rule = playbook.rules.get(flag.rule)
            is_on_form = rule.subject in ("chapter", "text") if rule else flag.rule == "missing_chapters"
            category: Category = "house" if playbook is not law else "drafting" if is_on_form else "regulation"
            source = flag.source or (playbook.name if playbook is not law else None)
            origin = flag.wording and playbook.name.zh
            yield category, replace(flag, rule=f"{playbook.id}.{flag.rule}", source=source, wording_source=origin)
    sources = {key: source for playbook in playbooks for key, source in playbook.sources.items()}
    for flag in check_drafting(reading, sources, day):
        yield "drafting", replace(flag, rule=f"drafting.{flag.rule}")


def _reading_order(flag: Flag, reading: Reading) -> tuple[int, int]:
    clause = reading.clauses.get(flag.passage.clause or "")
    if clause is None:
        return (0 if flag.passage.part else 2), 0
    return 1, clause.positions[0]


def _findings(flags: list[tuple[Category, Flag]], reading: Reading) -> Iterator[Finding]:
    seen: Counter[str] = Counter()
    for category, flag in flags:
        if flag.severity is None:
            continue
        key = _key(flag)
        seen[key] += 1
        passage = flag.passage
        public = flag.request if category == "house" and flag.request else flag.message
        yield Finding(
            **_outcome(category, flag, reading),
            key=key if seen[key] == 1 else f"{key}-{seen[key]}",
            severity=flag.severity,
            quote=passage.quote,
            focus=passage.focus,
            page=passage.page,
            line=passage.line,
            review=passage.fact.review if passage.fact else None,
            amendment=passage.fact.amendment if passage.fact else None,
            public_message=public.en,
            public_message_zh=public.zh,
            wording=flag.wording,
            wording_source=flag.wording_source,
        )


def _key(flag: Flag) -> str:
    parts = (format_number(each) if isinstance(each, Decimal) else str(each or "") for each in flag.about)
    return f"{flag.rule}:{hashlib.sha256('|'.join(parts).encode()).hexdigest()[:_KEY_LENGTH]}"


def _outcome(category: Category, flag: Flag, reading: Reading) -> dict[str, Any]:
    passage = flag.passage
    message = sentences(flag.message, *_provenance(passage.fact))
    return {
        "rule": flag.rule,
        "category": category,
        "clause": passage.clause,
        "citation": reading.citation(passage.clause) if passage.clause else passage.part,
        "message": message.en,
        "message_zh": message.zh,
        "source": flag.source and flag.source.en,
        "source_zh": flag.source and flag.source.zh,
    }


def _provenance(fact: Fact | None) -> Iterator[Words]:
    if fact and fact.review:
        yield _REVIEWED[fact.review]
    elif fact and fact.ocr:
        yield _SCANNED
    if fact and fact.amendment:
        mark = fact.amendment
        zh, en = ((amendment_text(mark, each), *amendment_lines(mark, each)) for each in ("zh", "en"))
        yield Words(f"{zh[0]}。{' '.join(zh[1:])}", f"{en[0]}. {' '.join(en[1:])}")


def _caveats(agreement: Agreement, flags: list[Flag]) -> Iterator[Notice]:
    if agreement.document.is_summary:
        yield Notice(
            "summary",
            "This is the summary in a prospectus, so nothing is reported as missing.",
            "本文件是招募说明书中的协议摘要，未就缺项作提示。",
        )
    if agreement.document.kind in ("fund_contract", "prospectus"):
        kind = named("document_kinds", agreement.document.kind)
        yield Notice(
            "not_an_agreement",
            f"This is {kind.en}, so nothing is reported as missing. In the findings, “the agreement” means it.",
            f"本文件是{kind.zh}，未就缺项作提示；检查结果中的“协议”均指本文件。",
        )
    if agreement.profile.fund_type == "other":
        yield Notice(
            "unknown_fund_type",
            "The fund's type is not clear from its name or its limits, so rules for one type of fund were not applied.",
            "无法从名称和投资限制判断基金类型，未适用针对特定类型基金的规则。",
        )
    unread = count_unread(agreement.unread)
    if unread.total:
        yield Notice(
            "unchecked_figures", f"{unread.text('en')}, and so not checked.", f"{unread.text('zh')}，未参与检查。"
        )
    judged = {id(flag.passage.fact) for flag in flags}
    if unnamed := sum(limit.concept == "other" and id(limit) not in judged for limit in agreement.limits):
        yield Notice(
            "unchecked_limits",
            f"Limits of no known kind, to which no rule was applied: {unnamed}.",
            f"有{unnamed}项投资限制未能归类，未对其适用规则。",
        )
    yield from amendment_notices(agreement.document.amendments)
    yield from agreement.document.notices
