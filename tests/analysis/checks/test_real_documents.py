"""Every error and warning on the real documents. Each was read against its text."""

from datetime import date

import pytest

from extractor.analysis.checks import check_agreement

DAY = date(2026, 6, 30)
EXPECTED = {
    "changsheng": """
        error registrar_records 11
        error manager_records 14.1
        warning prospectus_update_2004 9.6.3.3
        warning interim_report_2004 9.6.3.4
        warning annual_report_2004 9.6.3.5
        warning nav_error_report_special 9.2
        warning money_sales_service_fee 13.2.3
    """,
    "hsbc": """
        error manager_records 13
        warning repealed_law 2
        warning repealed_law 2
        warning annual_report_2004 8.7
        warning interim_report_2004 8.7
        warning prospectus_update_2004 8.7
        warning money_sales_service_fee 11.3
    """,
    "huaan": """
        error broken_reference 3.3
        error manager_records 14.4
    """,
    "minsheng": """
        error manager_records 13.1
        warning repealed_law 2.1
        warning repealed_law 2.1
        warning contents_mismatch 4
        warning doubled_word 10.2.5
    """,
    "sitfm": """
        warning repealed_law 2.1
        warning repealed_law 2.1
        warning skipped_number 4.1.6
        warning doubled_word 4.2
        warning doubled_word 4.3
        warning nav_error_report_special 9.3
        warning annual_report_2004 9.7.3.1
        warning interim_report_2004 9.7.3.1
        warning repeated_number 11.2~2
        warning repeated_number 18.7~2
        warning repeated_number 18.7~2.3~2
    """,
    "puyin": "warning doubled_word 8.2.2.7",
    "513100": "warning repeated_number 2.2~2",
} | dict.fromkeys(("159607", "159941", "513050", "513110", "513300"), "")


@pytest.fixture
def findings(real_agreement):
    def of(name, rule=None, as_of=DAY):
        found = check_agreement(real_agreement(name), as_of=as_of).findings
        return [each for each in found if rule in (None, each.rule)]

    return of


@pytest.mark.parametrize("name", EXPECTED)
def test_errors_and_warnings(findings, name):
    found = [f"{f.severity} {f.rule.partition('.')[2]} {f.clause}" for f in findings(name) if f.severity != "note"]
    assert sorted(found) == sorted(line.strip() for line in EXPECTED[name].strip().splitlines())


def test_the_broken_reference_suggests_the_clause_meant(findings):
    (finding,) = findings("huaan", "drafting.broken_reference")
    assert finding.message.endswith("It probably means 16.9.")


def test_the_contract_law_and_the_missing_build_up_period(findings):
    assert (
        "Contract Law (中华人民共和国合同法), repealed on 2021-01-01"
        in findings("minsheng", "drafting.repealed_law")[0].message
    )
    assert [each.severity for each in findings("minsheng", "law.build_up_period")] == ["note"]


def test_the_sales_fee_becomes_an_error_when_the_transition_ends(findings):
    (finding,) = findings("hsbc", "law.money_sales_service_fee", date(2027, 1, 1))
    assert (finding.severity, "class A" in finding.message) == ("error", True)


def test_no_limit_of_the_sound_agreement_gets_even_a_note(findings):
    assert [each.rule for each in findings("puyin") if each.category == "regulation"] == []
