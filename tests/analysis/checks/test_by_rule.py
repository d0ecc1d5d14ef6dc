"""The findings of several funds, by rule."""

import re
from pathlib import Path

import pytest

from extractor import Library
from extractor.analysis import checks
from extractor.errors import InputError
from extractor.vocabulary import entries
from tests.stored_samples import agreement, limit

DAY = "2026-06-30"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "tuoguan.db") as library:
        for name, facts in (
            ("甲", [limit("10%", 10)]),
            ("乙", [limit("10%", 20)]),
            ("丙", [limit("10%", 15)]),
            ("丁", []),
        ):
            library.add(agreement(f"某某{name}混合型证券投资基金", facts=facts, is_summary=name == "丁"))
        yield library


def test_the_list_holds_every_funds_open_findings_and_the_gravest_rule_leads(library):
    report = library.check_funds(as_of=DAY)
    alone = [(fund.id, each.key) for fund in library.funds() for each in library.check(fund, as_of=DAY).findings]
    assert sorted((each.fund_id, each.key) for each in report.findings) == sorted(alone)
    first = report.rules[0]
    assert (first.rule, first.severity, first.funds, first.met, report.checked) == (
        "law.single_issuer",
        "error",
        2,
        1,
        4,
    )
    assert "1 agreement: only a summary" in report.caveats[0].message


def test_a_dismissed_finding_is_counted_and_is_not_taken_for_met(library):
    library.dismiss_finding(2, library.check(2, as_of=DAY).findings[0].key, reviewer="某某")
    report = library.check_funds(as_of=DAY, rules="single_issuer")
    assert ([each.fund_id for each in report.findings], report.dismissed, report.rules[0].met) == ([3], 1, 1)


def test_a_rule_that_was_asked_for_is_listed_without_findings(library):
    (rule,) = library.check_funds([1, 4], as_of=DAY, rules=["文字重复"]).rules
    assert (rule.rule, rule.findings, rule.severity) == ("drafting.doubled_word", (), None)


def test_an_unknown_rule_is_refused(library):
    with pytest.raises(InputError, match="no rule 'nothing'"):
        library.check_funds(rules="nothing")


def test_every_drafting_rule_has_a_name():
    code = "".join(file.read_text(encoding="utf-8") for file in Path(checks.__file__).parent.glob("drafting/*.py"))
    assert set(re.findall(r'rule="(\w+)"', code)) <= set(entries("drafting_rules"))
