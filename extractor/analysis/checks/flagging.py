"""Words what was found under a playbook's rule."""

from datetime import date, timedelta

from extractor.analysis.checks.evidence import Flag, Passage, Reading
from extractor.analysis.checks.findings import SEVERITIES, Severity
from extractor.analysis.checks.phrasing import Words, sentences
from extractor.analysis.checks.playbook import Rule
from extractor.analysis.checks.requests import offered_wording, request_under

_UNCONFIRMED = Words("该规则未经原文核实，仅供参考。", "This rule is known only at second hand.")


def flag(
    rule: Rule,
    severity: Severity | None,
    message: Words,
    *,
    name: Words | None = None,
    about: tuple[object, ...] = (),
    passage: Passage | None = None,
) -> Flag:
    """The rule's name leads the message. A fault is followed by the rule's exemptions and advice."""
    name, passage = name or rule.name, passage or Passage()
    message = Words(f"{name.zh}：{message.zh}", f"{name.en}: {message.en}")
    if severity:
        exempt = rule.exemptions and Words(f"例外：{rule.exemptions.zh}。", f"Exempt: {rule.exemptions.en}.")
        message = sentences(message, exempt, rule.advice)
    if not rule.confirmed:
        severity, message = severity and "note", sentences(message, _UNCONFIRMED)
    return Flag(
        rule=rule.id,
        severity=severity,
        message=message,
        about=about,
        passage=passage,
        source=rule.citation,
        request=request_under(rule, about, passage) if severity else None,
        wording=offered_wording(rule, about, passage) if severity else None,
    )


def flag_in_force(
    rule: Rule,
    severity: Severity | None,
    message: Words,
    reading: Reading,
    as_of: date,
    *,
    name: Words | None = None,
    about: tuple[object, ...] = (),
    passage: Passage | None = None,
) -> Flag:
    """As `flag`, but at most a warning while the rule's transition runs."""
    if severity and rule.transition_until and as_of < rule.transition_until:
        last = rule.transition_until - timedelta(days=1)
        until = Words(f"存续基金的过渡期至{last}届满，须在此前调整。", f"Existing funds have until {last} to conform.")
        severity, message = milder(severity, "warning"), sentences(message, until, _if_new(rule, reading))
    return flag(rule, severity, message, name=name, about=about, passage=passage)


def _if_new(rule: Rule, reading: Reading) -> Words | None:
    """A later date may be that of an amendment, so it does not prove that the fund is new."""
    dated = reading.agreement.profile.date
    if dated is None or rule.start is None or dated < str(rule.start)[: len(dated)]:
        return None
    zh = f"协议所署日期为{dated}，如属新设基金则没有过渡期。"
    return Words(zh, f"The agreement is dated {dated}: a new fund has no transition.")


def milder(severity: Severity, other: Severity) -> Severity:
    return max(severity, other, key=SEVERITIES.index)
