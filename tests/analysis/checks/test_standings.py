"""House rules with preferred, acceptable and refused positions."""

import re
from pathlib import Path

import pytest

from extractor.analysis.checks import check_agreement, load_playbook
from extractor.errors import InputError
from tests.extract.wording import read

HEAD = '[playbook]\nid = "house"\nname = "内部规则"\n[rules.mine]\n'
FEE = 'fee = "custody_fee"\npreferred = { at_most = 0.10 }\nacceptable = { at_most = 0.15 }\n'
FORUM = 'term = "dispute_forum"\npreferred = "shiac"\nacceptable = "cietac"\n'
CUTOFF = (
    'term = "instruction_cutoff"\nunit = "time"\npreferred = { at_least = "15:30" }\nacceptable.at_least = "15:00"\n'
)
ISSUER = 'limit = "single_issuer"\nunit = "percent"\npreferred = 5\nacceptable = { at_most = 8 }\n'
HARM = 'position = "joint_harm"\n'
JOINTLY = "双方因共同行为给基金财产造成损害的，应当承担连带赔偿责任。"
BY_FAULT = "双方因共同行为给基金财产造成损害的，按各自过错程度分别承担赔偿责任。"
CAPPED = "基金托管人的赔偿总额以其已收取的托管费为限。"
SILENT = "双方应诚实守信。"


def fee(rate):
    return f"本基金的托管费按前一日基金资产净值的{rate}%年费率计提。", "基金费用"


def forum(name):
    return f"协商不成的，任何一方均有权将争议提交{name}仲裁。", "争议解决方式"


def cutoff(time):
    return f"对于要求当天到账的指令，基金管理人应在当天{time}前发送给基金托管人。", "指令的发送、确认和执行"


def issuer(share):
    return (f"本基金持有一家公司发行的证券，其市值不超过基金资产净值的{share}%。",)


def liability(text):
    return text, "违约责任"


@pytest.fixture
def check(tmp_path):
    def checked(rule, text, head=HEAD):
        (tmp_path / "house.toml").write_text(head + rule, encoding="utf-8")
        return check_agreement(read(*text), playbooks=[load_playbook(tmp_path / "house.toml")])

    return checked


def house(outcomes):
    return [each for each in outcomes if each.category == "house"]


@pytest.mark.parametrize(
    ("rule", "text", "expected"),
    [
        (FEE, fee("0.10"), ["met"]),
        (FEE, fee("0.15"), ["note"]),
        (FEE, fee("0.16"), ["error"]),
        (FEE + "refused = 0.12", fee("0.12"), ["error"]),
        (FEE + "refused = 0.12", fee("0.2"), ["error"]),
        (FEE + 'severity = "warning"', fee("0.2"), ["warning"]),
        ('fee = "custody_fee"\npreferred = { at_least = 0.05, at_most = 0.1 }', fee("0.02"), ["error"]),
        ('fee = "custody_fee"\nrefused = [0.25]', fee("0.2"), ["met"]),
        (FORUM, forum("上海国际经济贸易仲裁委员会"), ["met"]),
        (FORUM, forum("中国国际经济贸易仲裁委员会"), ["note"]),
        (FORUM, forum("北京仲裁委员会"), ["error"]),
        (FORUM + 'refused = "court"', forum("北京仲裁委员会"), ["warning"]),
        (FORUM + 'refused = "bac"', forum("北京仲裁委员会"), ["error"]),
        (CUTOFF, cutoff("16:00"), ["met"]),
        (CUTOFF, cutoff("15:00"), ["note"]),
        (CUTOFF, cutoff("14:00"), ["error"]),
        (ISSUER, issuer(5), ["met"]),
        (ISSUER, issuer(8), ["note"]),
        (ISSUER, issuer(9), ["error"]),
        (HARM + 'preferred = "joint_and_several"\nacceptable = "by_fault"', liability(JOINTLY), ["met"]),
        (HARM + 'preferred = "joint_and_several"\nacceptable = "by_fault"', liability(BY_FAULT), ["note"]),
        (HARM + 'preferred = "joint_and_several"\nrefused = "by_fault"', liability(BY_FAULT), ["error"]),
        (HARM + 'preferred = "joint_and_several"', liability(BY_FAULT), ["error"]),
        (HARM + 'preferred = "joint_and_several"', liability(SILENT), ["note"]),
        (HARM + 'preferred = "joint_and_several"\nrequired = false', liability(SILENT), []),
        ('position = "liability_cap"\nacceptable = "custodian_capped"', liability(CAPPED), ["note"]),
        ('position = "liability_cap"\nacceptable = "custodian_capped"', liability(SILENT), []),
        ('position = "liability_cap"\nrefused = "custodian_capped"', liability(CAPPED), ["error"]),
    ],
)
def test_outcomes(check, rule, text, expected):
    report = check(rule, text)
    assert [each.severity for each in house(report.findings)] + ["met"] * len(house(report.met)) == expected


def test_the_other_side_is_told_only_what_is_preferred(check):
    rule = FEE + 'name = "底线0.15%"\nadvice = "最多让到0.15%。"'
    (acceptable,), (refused,) = (house(check(rule, fee(rate)).findings) for rate in ("0.12", "0.2"))
    assert acceptable.public_message_zh == refused.public_message_zh == "托管费率：建议约定为不超过0.1%。"
    assert refused.public_message == "Custody fee: We propose at most 0.1%."
    assert "可以接受" in acceptable.message_zh
    assert "规定为不超过0.15%。首选为不超过0.1%。" in refused.message_zh


@pytest.mark.parametrize(
    ("rule", "text", "told"),
    [
        ('fee = "custody_fee"\nat_most = 0.15', fee("0.2"), "托管费率：建议修改此项约定。"),
        ('fee = "custody_fee"\nat_most = 0.15\nrequired = true', liability(SILENT), "托管费率：建议补充此项约定。"),
        ('text = "诚实"\nbanned = true\nname = "可让步"', liability(SILENT), "“诚实”：建议修改此项约定。"),
        (FEE + 'public_message = "请按同类基金定价。"', fee("0.2"), "请按同类基金定价。"),
    ],
)
def test_a_plain_rule_does_not_tell_its_bound(check, rule, text, told):
    assert [each.public_message_zh for each in house(check(rule, text).findings)] == [told]


def test_the_law_is_no_secret(check):
    (finding,) = (each for each in check(FEE, issuer(15)).findings if each.severity == "error")
    assert "10%" in finding.public_message_zh


@pytest.mark.parametrize(
    ("rule", "text", "wording"),
    [
        (FEE, fee("0.2"), "另议。"),
        (FEE + "required = true\n", liability(SILENT), "另议。"),
        (
            'text = "诚实"\nname = "诚信"\nneeds = [{ text = "勤勉", name = "勤勉" }]\n',
            liability(SILENT),
            f"{SILENT}另议。",
        ),
    ],
)
def test_wording_takes_the_place_of_the_quote(check, rule, text, wording):
    (finding,) = house(check(rule + 'wording = "另议。"', text).findings)
    assert (finding.wording, finding.wording_source) == (wording, "内部规则")


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (FEE + "at_most = 0.2", "line 8: rules.mine.at_most: does not go with preferred"),
        (FEE.replace("0.15", "0.05"), "line 7: rules.mine.acceptable: must take in all that is preferred"),
        (FEE.replace("at_most = 0.15", "at_least = 0.05"), "must take in all"),
        (ISSUER.replace("5", "9"), "must take in all"),
        (FEE.replace("{ at_most = 0.15 }", "0.15"), "must be a bound"),
        (FEE.replace("at_most = 0.15", "at_mots = 0.15"), "a bound like"),
        (FEE + "refused = { more_than = 0.2 }", "no bound"),
        ('fee = "custody_fee"\nacceptable = 0.1', "needs preferred"),
        (FORUM + 'refused = "shiac"', "shiac is also in preferred"),
        (HARM + "preferred = 3", "'3' is no answer"),
        (HARM + "preferred = { at_most = 3 }", "no bound"),
        ('chapter = "fees"\npreferred = 3', "does not go with chapter"),
    ],
)
def test_a_fault_in_the_rule_is_named(check, rule, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        check(rule, fee("0.1"))


def test_the_example_in_the_manual(check):
    manual = (Path(__file__).parents[3] / "docs" / "playbooks.md").read_text(encoding="utf-8")
    rules = re.search(r"refused\n\n```toml\n(.*?)```", manual, re.DOTALL)[1]
    head = HEAD.removesuffix("[rules.mine]\n")
    (finding, *_) = house(check(rules, fee("0.2"), head).findings)
    assert "house.custody_fee" in [each.rule for each in check(rules, (finding.wording, "基金费用"), head).met]
