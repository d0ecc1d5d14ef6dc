"""What a review memo says, whether it is written as Word or as Excel."""

from extractor.analysis.checks import Finding, FundFinding, LibraryReport, Report, RuleFindings, RuleMet
from extractor.analysis.checks.findings import SEVERITIES
from extractor.analysis.checks.phrasing import Words
from extractor.vocabulary import Language, label

TITLE = Words("托管协议审查备忘录", "Review memo on a custody agreement")
LIST_TITLE = Words("托管协议检查结果汇总", "Findings across custody agreements")
NO_FINDINGS = Words("未发现问题。", "Nothing was found.")


def title_of(kind: str) -> Words:
    return TITLE if kind == "agreement" else Words("审查备忘录", "Review memo")


def said(words: Words, language: Language) -> str:
    return words.zh if language == "zh" else words.en


def tally(report: Report | LibraryReport, language: Language) -> str:
    """错误1项，警告2项，提示0项; 1 error, 2 warnings, 0 notes."""
    counts = [(severity, report.count(severity)) for severity in SEVERITIES]
    if language == "zh":
        return "，".join(f"{label('severities', severity, language)}{count}项" for severity, count in counts)
    return ", ".join(f"{count} {severity}{'s' * (count != 1)}" for severity, count in counts)


def particulars(report: Report, language: Language) -> list[tuple[str, str]]:
    """What was checked, against what, and when."""
    comma = "、" if language == "zh" else ", "
    kinds = [
        label("fund_types", report.fund_type, language),
        *(label("fund_traits", t, language) for t in report.traits),
    ]
    version = Words(f"（第{report.version}版）", f" (version {report.version})") if report.version else Words("", "")
    playbooks = (
        said(
            Words(f"{p.name_zh}（{p.date}）", f"{p.name} ({p.date})") if p.date else Words(p.name_zh, p.name), language
        )
        for p in report.playbooks
    )
    rows = [
        (Words("基金", "Fund"), report.fund_name),
        (Words("类型", "Type"), comma.join(kinds)),
        (Words("基金管理人", "Manager"), report.manager),
        (Words("基金托管人", "Custodian"), report.custodian),
        (Words("文件", "File"), report.file_name + said(version, language)),
        (Words("审查基准日", "Checked as of"), report.as_of.isoformat()),
        (Words("审查依据", "Rules"), comma.join(playbooks)),
        (Words("结果", "Result"), tally(report, language)),
    ]
    return [(said(name, language), value) for name, value in rows if value]


def caveats(report: Report | LibraryReport, language: Language) -> list[str]:
    return [each.message_zh if language == "zh" else each.message for each in report.caveats]


def place(outcome: Finding | RuleMet, language: Language) -> str:
    """Where it stands, with the page if the source has pages; empty for something missing."""
    if outcome.clause is None:
        parts = {"封面": "Cover", "目录": "Contents", "签署页": "Signature page"}
        return outcome.citation if language == "zh" else parts.get(outcome.citation, outcome.citation)
    page = outcome.page if isinstance(outcome, Finding) else None
    if language == "zh":
        return outcome.citation + (f"（第{page}页）" if page else "")
    return outcome.clause + (f" (page {page})" if page else "")


def dismissed_by(finding: Finding, language: Language) -> str:
    review = finding.dismissal
    if review is None:
        return ""
    day = review.reviewed_at[:10]
    signed = said(Words(f"{review.reviewer}于{day}排除", f"Dismissed by {review.reviewer} on {day}"), language)
    return signed + said(Words("：", ": "), language) + review.note if review.note else signed


def reach(rule: RuleFindings, report: LibraryReport, language: Language) -> str:
    """How the agreements stand to one rule. Of most, silence is all that is known."""
    rest = report.checked - rule.funds - rule.met
    parts = [Words(f"涉及{rule.funds}份协议", f"found in {rule.funds} of {report.checked}")]
    # A rule that can only be broken is never listed as met.
    if rule.met:
        parts.append(Words(f"{rule.met}份核对相符", f"met in {rule.met}"))
    if rest and (rule.met or not rule.funds):
        parts.append(Words(f"{rest}份不适用或未见相关问题", f"not applicable or nothing found in {rest}"))
    return said(Words("，", "; "), language).join(said(each, language) for each in parts)


def whose(finding: FundFinding) -> str:
    """Two files can be drafts for one fund."""
    return finding.fund_name if finding.fund_id else f"{finding.fund_name} ({finding.file_name})"
