import pytest

from tests.extract.wording import read

CASES = {
    "本基金投资于以下工具，包括\n1、现金；\n2、一年以内的同业存单。": "+cash +interbank_cd",
    "本基金不买入股票，也不持有权证。": "-stock -warrant",
    "本基金可按照有关规则，开展融资及转融通业务。": "+margin_trading +lending",
    "本基金可以买入债券。如监管机构将来允许，本基金可以参与股指期货。": "+bond",
    "本基金可适当买入非成份股。": "+stock",
    "权证不在本基金的投资范围之内，股票亦不得买入。": "-warrant -stock",
    "本基金可以买入债券；至于股票，本基金不予参与。": "+bond -stock",
    "除国债期货外，本基金不参与衍生品交易。": "+bond_futures -derivative",
    "本基金的投资范围为债券（不含可转债）。": "+bond -convertible",
    "本基金不买入股票，但可持有因可转债转股形成的股票。": "-stock +stock",
    "本基金的资产投向为债券和同业存单。": "+bond +interbank_cd",
    "权证和股指期货，无论用途如何，本基金均不参与。": "-warrant -index_futures",
    "本基金投资股票的比例不超过基金资产的20%。": "",
    "管理人应将拟投资的股票库发给托管人。": "",
}


@pytest.mark.parametrize(("text", "expected"), CASES.items())
def test_what_is_allowed_and_banned(text, expected):
    signs = {"allowed": "+", "banned": "-"}
    assert " ".join(signs[each.status] + each.instrument for each in read(f"（一）{text}").instruments) == expected


def test_a_proviso_stays_with_its_own_instrument():
    found = read("本基金不买入可转债（纯债部分除外）和权证。").instruments
    assert [(each.instrument, each.qualifier) for each in found] == [("convertible", "纯债部分除外"), ("warrant", None)]


def test_a_list_of_instruments_that_no_rule_reads_is_unread():
    agreement = read("（一）本基金的菜单上摆着股票、债券和权证。")
    assert (agreement.instruments, [each.kind for each in agreement.unread]) == ((), ["statement"])
