"""Words what was found under a playbook's rule."""

from extractor.analysis.checks.evidence import Flag, Passage
from extractor.analysis.checks.findings import Severity
from extractor.analysis.checks.phrasing import Words, sentences
from extractor.analysis.checks.playbook import Rule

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
    name = name or rule.name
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
        passage=passage or Passage(),
        source=rule.citation,
    )
