"""A comparison takes what the custody agreement leaves open from the contract, and then from the prospectus."""

import csv
import io

import pytest

from extractor import Library
from extractor.export.comparison_files import comparison_file
from extractor.export.json_output import to_json
from tests.supplements import ingest

NAME = "某某甲混合型证券投资基金"
ISSUER = "本基金持有一家公司发行的证券，其市值不得超过基金资产净值的{}%。"
WARRANTS = "本基金持有的全部权证，其市值不得超过基金资产净值的3%。"
LEFT = "基金费用按照《基金合同》的约定计提和支付。"
DISPUTES = "双方的争议提交北京仲裁委员会仲裁。"


def rate(fee, share):
    return f"本基金的{fee}按前一日基金资产净值的{share}%年费率计提。"


def agreement(fees=LEFT, limits="", name=NAME):
    chapters = f"一、基金托管人对基金管理人的业务监督和核查\n{ISSUER.format(10)}\n{limits}\n二、基金费用\n{fees}"
    return f"{name}托管协议\n{chapters}".encode()


def contract(custody="0.20", title="基金合同", more=""):
    investment = f"第一部分 基金的投资\n{ISSUER.format(8)}\n{WARRANTS}"
    fees = f"第二部分 基金的费用与税收\n{rate('托管费', custody)}\n{more}"
    return f"{NAME}{title}\n{investment}\n{fees}\n第三部分 争议的处理\n{DISPUTES}".encode()


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        yield library


def cell(library, item, fund=1):
    return library.compare([fund, *library.funds()], items=item).rows[0].cells[0]


def fee(library):
    """The grid's, once the stored answers have been held against the whole grid."""
    for row in library.compare().rows:
        if row.kind != "profile":
            counted = {(each.fund_id, bar.text) for bar in library.spread(row.key).bars for each in bar.holders}
            assert counted == {(each.fund_id, said.text) for each in row.cells for said in each.statements}, row.key
    found = cell(library, "custody_fee")
    return found.text, found.statements[0].document


def test_a_fee_that_is_left_to_the_contract_is_filled_and_labelled(library):
    ingest(library, agreement())
    ingest(library, contract())
    found = to_json(cell(library, "custody_fee"))
    (statement,) = found["statements"]
    assert (found["status"], found["agreement_status"], statement["value"]) == ("stated", "fund_contract", 0.2)
    assert [(each["document"], each["edition"], each["quote"]) for each in statement["sources"]] == [
        ("fund_contract", "contract.1", rate("托管费", "0.20"))
    ]
    (bar,) = library.spread("custody_fee").bars
    assert [(each.text, each.count) for each in bar.notes] == [("据基金合同", 1)]
    table = library.compare(items="custody_fee")
    assert "据基金合同" in [*csv.reader(io.StringIO(comparison_file(table, "csv").decode()))][1][-1]
    assert '<span class="tag">据基金合同</span>' in comparison_file(table, "html").decode()
    assert library.terms(key="custody_fee") == []


def test_the_agreement_outranks_the_contract_and_that_the_prospectus(library):
    ingest(library, agreement())
    ingest(library, contract("0.25", "招募说明书", rate("管理费", "1.20")))
    assert fee(library) == ("0.25%", "prospectus")
    ingest(library, contract())
    assert fee(library) == ("0.2%", "fund_contract")
    assert cell(library, "management_fee").statements[0].document == "prospectus"
    ingest(library, agreement(rate("托管费", "0.10")))
    assert fee(library) == ("0.1%", "agreement")
    assert (cell(library, "single_issuer").text, cell(library, "custody_fee", "1@1").status) == (
        "≤10%",
        "fund_contract",
    )
    assert [each.status for each in library.spread("custody_fee", ["1@1", 1]).bars] == ["stated", "fund_contract"]


def test_a_limit_of_the_contract_alone_is_not_shown_as_supervised(library):
    for data in (agreement(), contract(), agreement(limits=WARRANTS, name="某某乙混合型证券投资基金")):
        ingest(library, data)
    (row,) = library.compare(against=2, items="warrants_total", differences=True).rows
    found = row.cells[1]
    assert (found.agreement_status, found.verdict, found.differs_in) == ("not_stated", "same", ("document",))
    assert "不能据此认为托管人负责监督" in found.statements[0].details[0]
    assert library.compare(items="dispute_forum").rows == ()


def test_words_of_the_agreement_that_were_not_read_stay_in_sight(library):
    unread = "本基金的托管费按双方商定的优惠费率计提。"
    ingest(library, agreement(unread))
    ingest(library, contract())
    found = cell(library, "custody_fee")
    (statement,) = found.statements
    assert (found.agreement_status, statement.tags) == ("not_read", ("据基金合同；托管协议有提及，未读出",))
    assert unread in statement.details[0]


def test_stored_answers_follow_every_change_to_the_other_documents(library):
    classes = "A类基金份额不收取销售服务费。C类基金份额的销售服务费按该类份额前一日基金资产净值的0.40%年费率计提。"
    other = agreement(rate("托管费", "0.1") + classes.replace("C", "E"), name="某某乙混合型证券投资基金")
    left = ("依基金合同约定", "agreement")
    for data in (agreement(), other):
        ingest(library, data)
    ingest(library, contract(more=classes), draft=True)
    assert fee(library) == left
    library.put_in_force("1@contract", "2026-01-05")
    assert fee(library) == ("0.2%", "fund_contract")
    assert [cell(library, f"sales_service_fee:{each}").status for each in "CE"] == ["stated", "not_applicable"]
    library.correct_fact("1@contract", "fees", 1, {"rate": "0.22"}, reviewer="某某")
    assert fee(library) == ("0.22%", "fund_contract")
    library.confirm_fact(1, "limits", 1, reviewer="某某")
    ingest(library, f"{NAME}基金合同之补充协议\n一、托管费率由0.20%调整为0.15%。".encode())
    assert fee(library) == ("0.15%", "fund_contract")
    assert cell(library, "custody_fee").statements[0].tags[:2] == ("据基金合同", "经补充协议1修改（原为0.20%）")
    parted = library.split("1@contract")
    assert fee(library) == left
    library.merge(1, parted)
    library.reextract(workers=0)
    assert fee(library) == ("0.15%", "fund_contract")
    library.remove("1@contract", discard_reviews=True)
    assert fee(library) == left


def test_a_supplement_sets_a_fee_that_the_agreement_left_to_the_contract(library):
    for data in (agreement(), contract(), f"{NAME}托管协议之补充协议\n一、托管费率由0.20%调整为0.15%。".encode()):
        ingest(library, data)
    stated = [each for each in cell(library, "custody_fee").statements if each.value]
    assert [(each.text, each.tags) for each in stated] == [("0.15%", ("经补充协议1修改",))]
