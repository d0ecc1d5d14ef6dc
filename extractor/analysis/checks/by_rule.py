"""The findings of several agreements as one list, by rule: a rule has changed; which agreements need amending?"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from datetime import date
from difflib import get_close_matches

from extractor.analysis.checks.findings import SEVERITIES, Finding, Report, Severity
from extractor.analysis.checks.phrasing import Words, named, qualified
from extractor.analysis.checks.playbook import Playbook
from extractor.analysis.checks.playbook_files import regulations
from extractor.analysis.checks.report import legal_notice, playbooks_in_use
from extractor.errors import InputError
from extractor.model import Notice
from extractor.store.names import readable
from extractor.vocabulary import Language, entries

_MISSING_TOGETHER = {
    "missing_chapters": Words("缺少多个必备章节", "Many required chapters are missing"),
    "missing_limits": Words("未读到任何投资比例限制", "No investment limit was read"),
}
_CAVEATS = {
    "summary": Words("只有协议摘要，未就缺项作提示", "only a summary, so nothing is reported as missing"),
    "unknown_fund_type": Words("类型不明，未适用特定类型的规则", "of no known type, so no type's rules were applied"),
    "unchecked_figures": Words("有未能识别的内容，未参与检查", "with passages that were not read, and so not checked"),
    "unchecked_limits": Words("有未能归类的投资限制", "with limits of no known kind"),
    "pages_not_read": Words("有未读取的页面", "with pages that were not read"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class FundFinding(Finding):
    fund_id: int | None
    """With `version`, None for a file that is not in the library."""
    fund_name: str
    version: int | None
    file_name: str


@dataclass(frozen=True, slots=True, kw_only=True)
class RuleFindings:
    rule: str
    name: str
    name_zh: str
    findings: tuple[FundFinding, ...]
    """The open ones, the gravest first. Only a rule that was asked for can have none."""
    funds: int
    """How many agreements have them."""
    met: int
    """How many others were found to keep the rule. The rest are not bound by it, or nothing on it was read."""

    @property
    def severity(self) -> Severity | None:
        return self.findings[0].severity if self.findings else None

    def name_in(self, language: Language) -> str:
        return self.name_zh if language == "zh" else self.name


@dataclass(frozen=True, slots=True, kw_only=True)
class LibraryReport:
    as_of: date
    checked: int
    """The number of agreements."""
    rules: tuple[RuleFindings, ...]
    """The gravest first, and of equally grave ones those that touch the most agreements."""
    dismissed: int
    caveats: tuple[Notice, ...]
    notice: str
    notice_zh: str

    @property
    def findings(self) -> tuple[FundFinding, ...]:
        return tuple(finding for rule in self.rules for finding in rule.findings)

    def count(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    def notice_in(self, language: Language) -> str:
        return self.notice_zh if language == "zh" else self.notice


def findings_by_rule(
    reports: Iterable[tuple[int | None, Report]],
    as_of: date,
    playbooks: Sequence[Playbook] = (),
    rules: Iterable[str] = (),
) -> LibraryReport:
    """Each report comes with its fund's id. None is taken before the `rules` are known to exist, and none is kept."""
    names = rule_names(playbooks)
    wanted = {rule for typed in rules for rule in _rules_named(typed, names)}
    found: dict[str, list[FundFinding]] = defaultdict(list, {rule: [] for rule in wanted})
    faulted, met, caveats = Counter[str](), Counter[str](), Counter[str]()
    checked = dismissed = 0
    for fund_id, report in reports:
        checked += 1
        dismissed += sum(not wanted or each.rule in wanted for each in report.dismissed)
        caveats.update({each.code for each in report.caveats})
        faulted.update(broken := {each.rule for each in report.findings})
        met.update({each.rule for each in report.met} - broken - {each.rule for each in report.dismissed})
        for finding in (each for each in report.findings if not wanted or each.rule in wanted):
            found[finding.rule].append(_of_fund(finding, fund_id, report))
    groups = [
        RuleFindings(
            rule=rule,
            name=names[rule].en,
            name_zh=names[rule].zh,
            findings=tuple(sorted(findings, key=lambda each: SEVERITIES.index(each.severity))),
            funds=faulted[rule],
            met=met[rule],
        )
        for rule, findings in found.items()
    ]
    groups.sort(key=lambda each: ((*SEVERITIES, None).index(each.severity), -each.funds, each.rule))
    notice = legal_notice(regulations().date or as_of)
    return LibraryReport(
        as_of=as_of,
        checked=checked,
        rules=tuple(groups),
        dismissed=dismissed,
        caveats=tuple(_caveats(caveats)),
        notice=notice.en,
        notice_zh=notice.zh,
    )


def rule_names(playbooks: Sequence[Playbook] = ()) -> dict[str, Words]:
    """Of every rule under which there can be a finding, by its full id."""
    names = {f"drafting.{rule}": named("drafting_rules", rule) for rule in entries("drafting_rules")}
    names |= {f"reconcile.{rule}": named("reconcile_rules", rule) for rule in entries("reconcile_rules")}
    for playbook in playbooks_in_use(playbooks):
        names |= {f"{playbook.id}.{rule}": name for rule, name in _MISSING_TOGETHER.items()}
        for rule in playbook.rules.values():
            condition = named("rule_conditions", rule.condition) if rule.condition else None
            names[f"{playbook.id}.{rule.id}"] = qualified(rule.name, [condition])
    return names


def _rules_named(typed: str, names: dict[str, Words]) -> list[str]:
    """A slip is refused, since it would otherwise read as "no agreement needs amending"."""
    if found := [rule for rule, name in names.items() if typed in (rule, rule.partition(".")[2], *name)]:
        return found
    close = get_close_matches(typed, names, n=1)
    raise InputError(f"there is no rule '{readable(typed)}'" + (f"; did you mean {close[0]}?" if close else ""))


def _of_fund(finding: Finding, fund_id: int | None, report: Report) -> FundFinding:
    values = {field.name: getattr(finding, field.name) for field in fields(Finding)}
    return FundFinding(
        **values, fund_id=fund_id, fund_name=report.fund_name, version=report.version, file_name=report.file_name
    )


def _caveats(counts: Counter[str]) -> Iterator[Notice]:
    for code, words in _CAVEATS.items():
        if count := counts[code]:
            yield Notice(code, f"{count} agreement{'s' * (count != 1)}: {words.en}.", f"{count}份协议{words.zh}。")
