import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from extractor.analysis.checks import check_agreement, load_playbook
from extractor.bundled import bundled_folder
from extractor.errors import InputError
from extractor.model import Fee, Term
from tests.stored_samples import FACTS, agreement, fact

DAY = date(2026, 6, 30)
DOCS = Path(__file__).parents[3] / "docs"
HEAD = '[playbook]\nid = "house"\nname = "内部规则"\n\n[rules.mine]\n'
"""A rule's first key is on line 6."""
SCHEMA = json.loads((bundled_folder("schemas") / "playbook.schema.json").read_text(encoding="utf-8"))


@pytest.fixture
def written(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "house.toml").write_bytes(text.encode(encoding))
        return tmp_path / "house.toml"

    return write


def house_findings(file, stated=None):
    report = check_agreement(stated or agreement(), as_of=DAY, playbooks=[load_playbook(file)])
    return [each for each in report.findings if each.category == "house"]


def test_the_schema_is_valid_and_every_key_is_in_the_manual():
    Draft202012Validator.check_schema(SCHEMA)
    manual = (DOCS / "playbooks.md").read_text(encoding="utf-8")
    keys = [key for name in ("rule", "source", "question", "answer") for key in SCHEMA["$defs"][name]["properties"]]
    assert [key for key in keys if f"`{key}`" not in manual] == []


def test_the_example():
    findings = house_findings(DOCS / "house-rules.toml")
    assert [(each.severity, each.rule) for each in findings] == [
        ("error", "house.custody_fee"),
        ("warning", "house.anti_money_laundering"),
        ("note", "house.instruction_cutoff"),
    ]
    assert findings[0].source_zh == "《某某基金合同审查手册》（2026年版）第4条（2）"
    assert findings[0].message_zh == "托管费率：协议约定为0.25%，规定为不超过0.15%。超出的须经产品委员会批准。"


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ('fee = "custody_fee"\nat_most = 0.25', []),
        ('fee = "托管费率"\nless_than = 0.2\nfunds = "混合型"', ["error"]),
        ('fee = "custody_fee"\nat_least = 0.3\nat_most = 0.5\nseverity = "warning"', ["warning"]),
        ('fee = "custody_fee"\nat_most = 0.1\nfunds = ["bond", "mixed qdii"]', []),
        ('fee = "custody_fee"\nat_most = 0.1\nfunds = ["mixed -qdii name:某某甲"]', ["error"]),
        ('fee = "custody_fee"\nat_most = 0.1\nshare_classes = "C"', []),
        ('fee = "custody_fee"\nat_most = 0.1\nfrom = 2026-07-01', []),
        ('fee = "custody_fee"\nat_most = 0.1\nconfirmed = false', ["note"]),
        ('fee = "custody_fee"\none_of = [0.1, 0.2]', ["error"]),
        ('fee = "management_fee"\nrequired = true\nmissing_severity = "error"', ["error"]),
        ('limit = "single_issuer"\nat_most = 8\nunit = "percent"\nsource = "operation"', ["error"]),
        ('name = "通知"\ndeadline = "fixed"\nat_most = 1\nunit = "working_day"\nwords = "通知"', ["error"]),
        ('name = "通知"\ndeadline = "fixed"\nat_most = 1\nunit = "working_day"\nactors = "manager"', []),
        ('name = "仲裁"\ntext = "仲裁"\nbanned = true', ["error"]),
        ('name = "仲裁"\ntext = "仲裁"\nbanned = true\nexcept_topics = "disputes"', []),
        ('chapter = "fees"\nrequired = true', []),
        ('chapter = "liability"\nrequired = true', ["note"]),
    ],
)
def test_a_house_rule(written, rule, expected):
    assert [each.severity for each in house_findings(written(HEAD + rule))] == expected


def test_times_and_forums():
    cutoff = fact(Term, "T+1", key="instruction_cutoff", value="14:30", unit="time")
    forum = fact(Term, "仲裁", key="dispute_forum", value="court", unit=None)
    findings = house_findings(DOCS / "house-rules.toml", agreement(facts=[cutoff, forum], is_summary=True))
    assert [each.message for each in findings] == [
        "Same-day instruction cut-off: the agreement has 14:30; the rule is no earlier than 15:00.",
        "Dispute forum: the agreement has Court; the rule is CIETAC or SHIAC.",
    ]


def test_a_required_fee_that_is_left_to_the_fund_contract(written):
    fee = fact(Fee, "争议", kind="management_fee", status="fund_contract", rate=None)
    file = written(HEAD + 'fee = "management_fee"\nat_most = 1\nrequired = true')
    (finding,) = house_findings(file, agreement(facts=[*FACTS, fee]))
    assert (finding.clause, "left to the fund contract" in finding.message) == ("3", True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gbk"])
def test_as_notepad_saves_it(written, encoding):
    playbook = load_playbook(written((HEAD + 'fee = "custody_fee"\nat_most = 0.1').replace("\n", "\r\n"), encoding))
    assert (playbook.name.zh, playbook.rules["mine"].bounds[0].value) == ("内部规则", Decimal("0.1"))


@pytest.mark.parametrize(
    ("rule", "line", "cause"),
    [
        ('fee = "custody_fee"\nat_most = 0.1%', 7, "not valid TOML"),
        ('fee = "custody_fee"\nat_most = [', 7, "not valid TOML"),
        ('fee = "custody_fee"\n# Why.\n\nat_mots = 0.1', 9, "unknown key; did you mean at_most?"),
        ('fee = "custody_fee"\nat_most = "0.1"', 7, "must be a plain number"),
        ('fee = "custody_fee"\nat_most = nan', 7, "must be a plain number"),
        ('fee = "custody_fee"\nat_most = true', 7, "must be a number"),
        ('fee = "annual_report"\nat_most = 1', 6, "choose from management_fee"),
        ('at_most = 1\nunit = "percent"\nlimit = "single_isuer"', 8, "did you mean single_issuer"),
        ('limit = "leverage"\nat_most = 120', 7, "needs a unit"),
        ('term = "annual_report"\nat_most = 3\nunit = "percent"', 8, "annual_report is not measured in percent"),
        ('term = "instruction_cutoff"\nunit = "time"\nat_least = "3pm"', 8, 'a time such as "15:00"'),
        ('fee = "custody_fee"\nfunds = [\n  "bond",\n  "stock",\n]\nat_most = 1', 7, "unknown type or trait 'stock'"),
        ('fee = "custody_fee"\nfunds = [\n  "bond",\n]\nat_most = 1\nseverity = "fatal"', 11, 'must be "error"'),
        ('fee = "custody_fee"\nat_most = 1\nfrom = "2026-02-30"', 8, "must be a date"),
        ('fee = "custody_fee"\nat_most = 1\nfrom = 2026-01-01T09:00:00', 8, "must be a date"),
        ('fee = "custody_fee"\nat_most = 1\nfrom = 2026-01-01\nuntil = 2025-01-01', 9, "is not after"),
        ('fee = "custody_fee"\nat_most = 1\nsource = "manual"', 8, "add [sources.manual]"),
        ('fee = "custody_fee"\nat_most = 1\nreplaced_by = "newer"', 8, "is not among the rules"),
        ('fee = "custody_fee"\nat_most = 1\nbase = "nav"', 8, "does not go with fee"),
        ('fee = "custody_fee"', 5, "demands nothing"),
        ("at_most = 1", 5, "exactly one of"),
        ('name = "x"\nbanned = true\ntext = "(a"', 8, "is no regular expression"),
        ('text = "a"\nbanned = true', 5, "needs a name"),
    ],
)
def test_an_error_names_its_line(written, rule, line, cause):
    file = written(HEAD + rule + "\n")
    with pytest.raises(InputError) as raised:
        load_playbook(file)
    assert str(raised.value).startswith(f"{file}: line {line}: ")
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "line 1: 'playbook' is a required property"),
        (HEAD.replace("house", "law") + 'fee = "custody_fee"\nat_most = 1', "line 2: playbook.id: is taken"),
        (HEAD.replace("[rules.mine]", "[[rules]]"), "line 5: rules: must be one or more tables named like"),
    ],
)
def test_a_fault_outside_the_rules(written, text, cause):
    with pytest.raises(InputError) as raised:
        load_playbook(written(text))
    assert cause in str(raised.value)


def test_a_file_that_is_not_there(tmp_path):
    with pytest.raises(InputError, match=r"none\.toml: cannot be read"):
        load_playbook(tmp_path / "none.toml")


def test_two_playbooks_with_one_id():
    playbook = load_playbook(DOCS / "house-rules.toml")
    with pytest.raises(InputError, match="two playbooks have the id 'house'"):
        check_agreement(agreement(), as_of=DAY, playbooks=[playbook, playbook])
