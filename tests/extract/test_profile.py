import pytest

from extractor.extract.profile import read_profile
from extractor.model import Document, Party
from tests.extract.wording import read, read_text

TEXT = """某某稳健一年定期开放债券型
证券投资基金（LOF）托管协议

基金管理人：某某基金管理有限公司

基金托管人：某某银行股份有限公司

二〇二三年七月

一、基金托管协议当事人

（一）基金管理人

名称：某某基金管理有限公司

住所：某市某路1号（邮政编码：100000）

法定代表人：某某

批准设立文号：中国证监会证监许可[2010]1号

注册资本：1.25亿元人民币

（二）基金托管人

名称：某某银行股份有限公司（简称：某某银行）

注册资本：人民币壹佰贰拾亿零叁仟万元整

二、基金费用

托管费的年费率为0.1%。

三、争议解决方式

争议由法院管辖。
"""


def test_profile():
    profile = read_text(TEXT).profile
    assert profile.fund_name == "某某稳健一年定期开放债券型证券投资基金（LOF）"
    assert (profile.fund_type, profile.traits, profile.date) == ("bond", ("periodic_open",), "2023-07")
    assert profile.parties == (
        Party(
            role="manager",
            name="某某基金管理有限公司",
            clause="1.1",
            address="某市某路1号",
            representative="某某",
            approval_number="证监许可[2010]1号",
            capital=125_000_000,
        ),
        Party(role="custodian", name="某某银行股份有限公司", clause="1.2", capital=12_030_000_000),
    )


@pytest.mark.parametrize(
    ("name", "fund_type", "traits"),
    [
        ("某某现金宝货币市场基金", "money", ()),
        ("某某沪深300指数增强型证券投资基金", "equity", ("index", "enhanced")),
        ("某某养老三年持有期混合型基金中基金（FOF）", "fund_of_funds", ("holding_period", "pension_target")),
        ("某某养老目标日期2040混合型基金中基金（FOF）", "fund_of_funds", ("pension_target", "target_date")),
        ("某某养老产业股票型证券投资基金", "equity", ()),
        ("某某货币型基金中基金（FOF）", "fund_of_funds", ()),
        ("某某高速公路封闭式基础设施证券投资基金", "reit", ("closed",)),
        ("某某封闭式商业不动产证券投资基金", "reit", ("closed",)),
        ("某某基础设施行业股票型证券投资基金", "equity", ()),
        ("某某全球不动产证券投资基金（QDII）", "other", ("qdii",)),
        ("某某同业存单AAA指数7天持有期证券投资基金", "bond", ("index", "holding_period", "interbank_cd_index")),
        ("某某豆粕期货交易型开放式证券投资基金", "commodity", ("etf",)),
        ("某某绝对收益策略混合型证券投资基金", "mixed", ("hedged",)),
        ("某某红利主动管理ETF证券投资基金", "equity", ("etf", "active_etf")),
        ("恒生前海成长混合型证券投资基金", "mixed", ()),
        ("恒生前海港股通精选混合型证券投资基金", "mixed", ("hong_kong",)),
        ("某某交易型开放式指数证券投资基金发起式联接基金（QDII）", "feeder", ("qdii", "index", "seeded")),
        ("某某政策性金融债交易型开放式指数证券投资基金", "bond", ("index", "etf")),
    ],
)
def test_type_and_traits_come_from_the_name(name, fund_type, traits):
    profile = read("托管人监督投资。", name=name).profile
    assert (profile.fund_name, profile.fund_type, profile.traits) == (name, fund_type, traits)


@pytest.mark.parametrize("manager", ["香港某某基金管理有限公司", "上海香港某某证券资产管理有限公司"])
def test_the_managers_name_tells_nothing(manager):
    text = TEXT.replace("某某基金管理有限公司", manager).replace("某某稳健", "香港某某稳健")
    assert read_text(text).profile.traits == ("periodic_open",)


@pytest.mark.parametrize(
    "cover",
    [
        "某某基金管理有限公司\n某某债券型\n证券投资基金\n招募说明书（更新）",
        "【虚构】\n某某债券型证券投资基金\n（草案）\n托管协议\n合同编号：1",
        "更新招募说明书\n某某债券型证券投资基金\n基金管理人：某某基金管理有限公司",
        "某某基金管理有限公司某某债券型证券投资基金基金托管协议",
        "某某基金管理有限公司\n与\n某某银行股份有限公司\n关于\n某某债券型证券投资基金\n之\n托管协议",
        "某某债券型证券投资基金（原某某保本混合型证券投资基金）\n托管协议",
        "（2026年1月更新）\n某某债券型证券投资基金\n2026年第1次更新的招募说明书",
        "某某ETF招募说明书（更新）\n某某债券型证券投资基金\n招募说明书",
        "某某债券型证券投资基金\n（2026年第2号）\n招募说明书",
        "某某债券型证券投资基金招募说明书（第2期）",
        "某某债券型证券投资基金\n二〇二六年一月\n托管协议",
        "某某基金\n某某债券型证券投资基金\n托管协议",
        "关于《某某债券型证券投资基金托管协议》",
    ],
)
def test_the_name_is_found_on_any_cover(cover):
    assert name_on(cover) == "某某债券型证券投资基金"


@pytest.mark.parametrize(
    ("cover", "name"),
    [
        ("某某债券型证券投资基金（二期）托管协议", "某某债券型证券投资基金（二期）"),
        ("某某债券型证券投资基金\n（第3期）\n托管协议", "某某债券型证券投资基金（第3期）"),
        ("某某债券型证券投资基金托管协议（三期）", "某某债券型证券投资基金（三期）"),
        ("某某债券型证券投资基金2号托管协议", "某某债券型证券投资基金2号"),
        ("某某债券型证券投资基金（LOF）第十二期之托管协议", "某某债券型证券投资基金（LOF）第十二期"),
        ("某某债券型证券投资基金Ⅱ托管协议", "某某债券型证券投资基金Ⅱ"),
        ("某某集合资产管理计划（3号）托管协议", "某某集合资产管理计划（3号）"),
        ("某某基金-稳健2号集合资产管理计划托管协议", "某某基金-稳健2号集合资产管理计划"),
        ("某某基金稳健3号私募证券投资基金托管协议", "某某基金稳健3号私募证券投资基金"),
        ("某某货币基金\n某某货币市场证券投资基金托管协议", "某某货币市场证券投资基金"),
    ],
)
def test_what_tells_a_fund_from_its_sisters_is_part_of_its_name(cover, name):
    assert name_on(cover) == name


def name_on(cover):
    document = Document(
        file_name="x", format="text", is_summary=False, cover=cover, contents=(), clauses=(), signature=""
    )
    return read_profile(document).fund_name
