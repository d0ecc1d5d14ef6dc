"""A fund's type and traits, by its name, its limits and its scope."""

import pytest

from extractor.model import Ground
from tests.extract.wording import read, read_text

UNTOLD = "某某远航证券投资基金"
BOND = "某某安泰债券型证券投资基金"
BOND_FLOOR = "本基金的债券仓位不得低于基金资产的80%。"
STOCK_FLOOR = "股票资产占基金资产的比例为80%-95%。"
FUND_FLOOR = "本基金投资于公开募集证券投资基金的比例不得低于基金资产的80%。"
MATURITY = "组合的平均剩余期限不得长于120天。"
CONSTITUENTS = "标的指数成份股的仓位不得低于基金资产净值的90%。"


def kind(agreement):
    return " ".join((agreement.profile.fund_type, *agreement.profile.traits))


def doubts(agreement):
    return [notice for notice in agreement.document.notices if notice.code == "type_in_doubt"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("某某数字货币主题股票型证券投资基金", "equity"),
        ("某某交易型货币市场基金", "money"),
        ("某某现金管理债券型证券投资基金", "bond"),
        ("某某自由现金流指数证券投资基金", "equity index"),
        ("某某股债均衡证券投资基金", "mixed"),
        ("某某偏债混合型证券投资基金", "mixed"),
        ("某某低负债龙头股票型证券投资基金", "equity"),
        ("某某中证短融交易型开放式指数证券投资基金", "bond index etf"),
        ("某某可转换公司债券指数证券投资基金", "bond index convertible"),
        ("某某稳定开元债券型证券投资基金", "bond"),
        ("某某三个月定开债券型发起式证券投资基金", "bond periodic_open seeded"),
        ("某某90天滚动持有短债债券型证券投资基金", "bond holding_period"),
        ("某某行业轮动ETF基金中基金（ETF-FOF）", "fund_of_funds"),
        ("某某债券型基金中基金（FOF-LOF）", "fund_of_funds"),
        ("某某恒生A股龙头指数证券投资基金", "equity index"),
        ("某某恒生医疗指数证券投资基金（QDII）", "equity qdii index hong_kong"),
        ("某某中证500增强策略ETF证券投资基金", "equity index enhanced etf"),
        ("某某收益增强债券型证券投资基金", "bond"),
        ("某某黄金产业股票交易型开放式指数证券投资基金", "equity index etf"),
        ("某某上海金交易型开放式证券投资基金联接基金", "feeder"),
        ("某某均衡混合型ETF证券投资基金", "mixed etf active_etf"),
        (UNTOLD, "other"),
    ],
)
def test_by_the_name_alone(name, expected):
    agreement = read("托管人监督投资。", name=name)
    assert (kind(agreement), agreement.profile.grounds) == (expected, ())


@pytest.mark.parametrize(
    ("manager", "name", "expected"),
    [
        ("某某货币基金管理有限公司", "某某货币成长股票型证券投资基金", "equity"),
        ("某某债券资产管理有限公司", "某某债券远航证券投资基金", "other"),
        ("某某债券资产管理有限公司", "某某债券型证券投资基金", "bond"),
        ("北京某某指数基金管理有限公司", "某某指数价值混合型证券投资基金", "mixed"),
        ("某某指数基金管理有限公司", "某某指数红利指数证券投资基金", "equity index"),
        ("某某对冲基金管理（中国）有限公司", "某某对冲安泰债券型证券投资基金", "bond"),
    ],
)
def test_the_managers_brand_decides_nothing(manager, name, expected):
    chapters = "一、基金费用\n\n从略。\n\n二、争议解决方式\n\n从略。\n\n三、其他事项\n\n无。"
    text = f"{name}托管协议\n\n基金管理人：{manager}\n\n{chapters}"
    assert kind(read_text(text)) == expected


@pytest.mark.parametrize(
    ("name", "body", "expected"),
    [
        (UNTOLD, STOCK_FLOOR, "equity"),
        (UNTOLD, BOND_FLOOR, "bond"),
        (UNTOLD, FUND_FLOOR, "fund_of_funds"),
        (UNTOLD, FUND_FLOOR + STOCK_FLOOR, "fund_of_funds"),
        (UNTOLD, "本基金投资于债券型基金的比例不得低于基金资产的80%。", "fund_of_funds"),
        (UNTOLD, "本基金所持货币市场基金不得低于基金资产的80%。", "fund_of_funds"),
        (UNTOLD, "目标ETF的仓位不得低于基金资产净值的90%。", "feeder"),
        (UNTOLD, MATURITY, "money"),
        (UNTOLD, BOND_FLOOR + MATURITY, "bond"),
        (UNTOLD, "股票资产占基金资产的比例为60%-95%。", "mixed"),
        (UNTOLD, "股票资产占基金资产的比例为0%-95%。", "mixed"),
        (UNTOLD, "股票仓位不得高于基金资产的40%。", "mixed"),
        (UNTOLD, CONSTITUENTS, "equity index"),
        (UNTOLD, "本基金投资于基础设施资产支持证券的比例不得低于基金资产的80%。", "reit"),
        (UNTOLD, "本基金持有的黄金现货合约不得低于基金资产的90%。", "commodity"),
        (UNTOLD, "本基金为债券型基金，托管人据此监督。", "bond"),
        (UNTOLD, "本基金可投资于国债、可转换债券。本基金不投资于股票。", "bond"),
        (UNTOLD, "本基金主要投资于目标ETF。", "feeder"),
        (UNTOLD, "本基金投资于基金份额的资产不低于基金资产的百分之八十。", "fund_of_funds"),
        (UNTOLD, "本基金投资于债券及债券型基金的比例不低于基金资产的80%。", "bond"),
        (UNTOLD, "本基金持有的商品期货合约价值不低于基金资产净值的90%。", "commodity"),
        # Near misses.
        (UNTOLD, "本基金投资于股票和债券的比例合计不低于基金资产的80%。", "other"),
        (UNTOLD, "本基金投资于创业板股票的比例不超过基金资产的30%。", "other"),
        (UNTOLD, "本基金可投资于国债、同业存单。本基金不投资于股票。", "other"),
        (UNTOLD, "本基金所持其他基金合计不得高于基金资产净值的80%。", "other"),
        (UNTOLD, "医药主题股票不得低于非现金基金资产的80%。", "other"),
        (UNTOLD, "债券仓位不得低于基金资产的50%。", "other"),
        (UNTOLD, "股票仓位不得高于基金资产的20%。", "other"),
        (UNTOLD, "参与转融通的，出借证券的平均剩余期限不得长于30天。", "other"),
        (UNTOLD, "本基金是投资者申购其他债券型基金的渠道之一。", "other"),
        # A name that says only that it tracks an index, or is listed.
        ("某某国开行1-3年指数证券投资基金", BOND_FLOOR, "bond index"),
        ("某某国开行指数证券投资基金", "成份券不得低于基金资产净值的90%。本基金可投资于国债。", "bond index"),
        ("某某红利指数证券投资基金", "成份券不得低于基金资产净值的90%。本基金可投资于股票、国债。", "equity index"),
        ("某某快线交易型开放式证券投资基金", MATURITY, "money etf"),
        ("某某红利指数证券投资基金", "股票资产占基金资产的比例为60%-95%。", "equity index"),
        # Limits that only look like those of another type.
        ("某某60天理财债券型证券投资基金", MATURITY, "bond"),
        ("某某积极混合型基金中基金（FOF）", "股票仓位不得高于基金资产的60%。", "fund_of_funds"),
        ("某某红利ETF联接基金", FUND_FLOOR, "feeder index"),
        ("某某成长混合型证券投资基金", "股票资产占基金资产的比例为60%-95%。", "mixed"),
    ],
)
def test_the_text_tells_the_type_that_the_name_does_not(name, body, expected):
    agreement = read(body, name=name)
    assert (kind(agreement), doubts(agreement)) == (expected, [])


@pytest.mark.parametrize(
    ("name", "body", "expected"),
    [
        (BOND, "本基金可投资于国债、公司债券和依法上市的股票。", "bond secondary_bond"),
        (BOND, "本基金可投资于国债和股票。本基金不投资于被实施风险警示的股票。", "bond secondary_bond"),
        (BOND, "本基金可投资于国债。本基金不投资于股票。", "bond"),
        (BOND, "本基金不直接从二级市场买入股票，但可持有可转债转股形成的股票。", "bond"),
        (BOND, "本基金可持有因可转债转股所得的股票。", "bond"),
        ("某某成长混合型证券投资基金", "本基金可投资于国债和股票。", "mixed"),
        (BOND, "本基金的投资范围包括债券、股票（仅限于可转债转股所得）。", "bond"),
        (BOND, "股票仓位不得高于基金资产的20%。", "bond secondary_bond"),
        (BOND, "转股所得的股票不得高于基金资产的20%。", "bond"),
        (BOND, "本基金买入后持有至到期，所投金融资产以摊余成本法计量。", "bond amortised_cost"),
        (BOND, "本基金持有的回购按摊余成本计量。", "bond"),
        (BOND, "本基金不得以摊余成本法估值。", "bond"),
        (BOND, "本基金的估值采用摊余成本法。", "bond amortised_cost"),
        (BOND, "本基金不采用摊余成本法估值。", "bond"),
        (BOND, "没有市价的债券，按摊余成本估值。", "bond"),
        ("某某天天货币市场基金", "本基金的估值采用摊余成本法。", "money"),
        ("某某国债指数证券投资基金", "本基金主要采用分层抽样复制的方法跟踪指数。", "bond index sampling"),
        ("某某红利指数证券投资基金", "本基金采用完全复制法。成份股停牌较多时，改为通过抽样跟踪。", "equity index"),
        ("某某红利指数证券投资基金", "流动性不足的情况下，基金管理人可以采用抽样复制。", "equity index"),
        (BOND, "基金托管人采用抽样的方式核对凭证。", "bond"),
        (
            BOND,
            "封闭期内，本基金的总资产不得高于净资产的200%；开放期内，本基金的总资产不得高于净资产的140%。",
            "bond periodic_open",
        ),
        (BOND, "封闭期内，本基金的总资产不得高于净资产的200%。", "bond"),
        (BOND, BOND_FLOOR + "可转债仓位不得低于非现金基金资产的80%。", "bond convertible"),
        (BOND, "可转债仓位不得高于基金资产的20%。", "bond"),
        ("某某短久期AAA指数证券投资基金", "同业存单合计不得低于基金资产的80%。", "bond index interbank_cd_index"),
        (BOND, "同业存单合计不得低于基金资产的80%。", "bond"),
        ("某某颐年混合型基金中基金（FOF）", "权益类资产的比例按下滑曲线逐年调低。", "fund_of_funds target_date"),
    ],
)
def test_the_text_adds_traits(name, body, expected):
    assert kind(read(body, name=name)) == expected


@pytest.mark.parametrize(
    ("name", "body", "taken", "stated"),
    [
        (BOND, STOCK_FLOOR, "bond", "equity"),
        ("某某消费股票型证券投资基金", "股票资产占基金资产的比例为60%-95%。", "equity", "mixed"),
        ("某某成长混合型证券投资基金", BOND_FLOOR, "mixed", "bond"),
        ("某某天天货币市场基金", STOCK_FLOOR, "money", "equity"),
        ("某某成长混合型证券投资基金", FUND_FLOOR, "fund_of_funds", "fund_of_funds"),
    ],
)
def test_limits_that_disagree_with_the_name_are_pointed_out(name, body, taken, stated):
    agreement = read(body, name=name)
    assert (agreement.profile.fund_type, agreement.profile.grounds) == (taken, (Ground(stated, "2", body),))
    assert len(doubts(agreement)) == 1


def test_the_doubt_names_both_types_and_the_clause():
    (notice,) = doubts(read(STOCK_FLOOR, name=BOND))
    assert notice.message_zh == "基金名称显示为债券型，但第二条的投资限制属于股票型；现按债券型处理，请核对基金类型。"
