from decimal import Decimal

import pytest

from extractor.text.numerals import format_number
from tests.extract.wording import read


def brief(limit):
    value = format_number(limit.value) if isinstance(limit.value, Decimal) else limit.value
    words = [limit.concept, limit.comparator + value, limit.base or limit.unit]
    return " ".join(words + [limit.scope] * (limit.scope != "fund"))


CASES = {
    # The ways to bound a figure
    "本基金所持单一发行人的证券，市值不应高于基金资产净值的百分之十。": ["single_issuer <=10 nav"],
    "股票仓位占基金资产的比例介于30%至75%。": [
        "stock_allocation >=30 total_assets",
        "stock_allocation <=75 total_assets",
    ],
    "股票投资比例为基金资产的0-45%。": ["stock_allocation >=0 total_assets", "stock_allocation <=45 total_assets"],
    "债券资产应占基金资产的80%以上。": ["bond_allocation >=80 total_assets"],
    "本基金应将至少80%的基金资产投资于债券。": ["bond_allocation >=80 total_assets"],
    "本基金80%以上的基金资产投资于债券。": ["bond_allocation >=80 total_assets"],
    "权证市值应控制在基金资产净值的3%以内。": ["warrants_total <=3 nav"],
    "资产支持证券的投资上限为基金资产净值的20%。": ["abs_total <=20 nav"],
    "本基金不得持有任一发行人10%以上有投票权的证券。": ["issuer_share <10 issue"],
    "当日买进权证的金额不得多于前一交易日基金资产净值的千分之五。": ["warrants_daily <=0.5 prior_nav"],
    "基金总资产与净资产之比不得高于140%。": ["leverage <=140 nav"],
    "本基金的总资产不得超过净资产的1.4倍。": ["leverage <=1.4 nav"],
    "股票占基金资产的50%-90%（其中港股通标的股票不高于股票资产的30%）。": [
        "stock_allocation >=50 total_assets",
        "stock_allocation <=90 total_assets",
        "hk_connect_stocks <=30 stock_value",
    ],
    "股票占基金资产的50%-90%，其中港股通标的股票占股票资产的0%-50%。": [
        "stock_allocation >=50 total_assets",
        "stock_allocation <=90 total_assets",
        "hk_connect_stocks >=0 stock_value",
        "hk_connect_stocks <=50 stock_value",
    ],
    "日内股指期货、国债期货的成交额分别不高于上一交易日基金资产净值的20%和30%。": [
        "index_futures_turnover <=20 prior_nav",
        "bond_futures_turnover <=30 prior_nav",
    ],
    # Whose holdings
    "管理人旗下全部基金合计持有某一公司的证券，不高于该证券的10%。": ["issuer_share <=10 issue manager"],
    "管理人管理并由本托管人托管的所有基金持有同一权证，不高于该权证的10%。": [
        "warrants_share <=10 issue manager_at_custodian"
    ],
    # Bond funds
    "本基金持有债券的比例不低于基金资产的80%，股票和可转债合计不高于基金资产的20%。": [
        "bond_allocation >=80 total_assets",
        "stock_allocation <=20 total_assets",
    ],
    "本基金所持可转换债券与可交换债券合计不超过基金资产净值的20%。": ["convertible_bonds <=20 nav"],
    "本基金只买入评级在AA+及以上的信用债。": ["bond_rating >=AA+ rating"],
    "评级为AA+的信用债不得超过信用债资产的50%。": ["rated_bonds <=50 other"],
    "组合久期不得超过3年。": ["portfolio_duration <=3 year"],
    "银行间债券回购的期限不得超过一年，到期不续做。": ["repo_term <=1 year"],
    "正回购余额不得超过上一日基金资产净值的40%。": ["repo_balance <=40 prior_nav"],
    "所持单只中小企业私募债券不得超过基金资产净值的10%。": ["single_private_bond <=10 nav"],
    "同业存单的投资比例不低于基金资产的80%。": ["interbank_cds >=80 total_assets"],
    # Funds of funds
    "本基金买入公募基金的金额不少于本基金资产的80%。": ["other_funds >=80 total_assets"],
    "本基金持有任何一只子基金，不得高于本基金资产净值的20%。": ["single_fund_holding <=20 nav"],
    "股票、混合型基金（指股票占比不低于50%的）和商品基金合计不超过基金资产的30%。": [
        "stock_allocation <=30 total_assets"
    ],
    "本基金持有不超过基金资产净值10%的股票型基金。": ["other <=10 nav"],
    "本基金投资于债券型基金的比例不低于基金资产的80%。": ["other >=80 total_assets"],
    "所持货币市场基金不得高于基金资产的15%。": ["money_fund_units <=15 total_assets"],
    "所持定期开放基金、封闭运作基金合计不高于基金资产净值的10%。": ["closed_fund_units <=10 nav"],
    "被投资基金的运作期限应当不少于1年，其最近披露的净资产应当不低于1亿元。": [
        "held_fund_age >=1 year",
        "held_fund_size >=100000000 yuan",
    ],
    "股票、股票型基金等权益类资产合计占基金资产的10%-25%。": [
        "stock_allocation >=10 total_assets",
        "stock_allocation <=25 total_assets",
    ],
    # Index and enhanced index funds
    "股票不低于基金资产的80%，其中指数成份股和备选成份股不低于非现金基金资产的80%。": [
        "stock_allocation >=80 total_assets",
        "index_constituents >=80 non_cash_assets",
    ],
    "医药主题股票不得低于非现金基金资产的80%。": ["theme_allocation >=80 non_cash_assets"],
    "扣除期货保证金后，本基金须留有不少于保证金1倍的现金。": ["cash_over_margin >=1 margin"],
    # Money funds and deposits
    "发行人评级低于AAA的工具合计不得超过基金资产净值的10%，其中单个发行人不得超过2%。": [
        "below_aaa_total <=10 nav",
        "below_aaa_single <=2 nav",
    ],
    "本基金可买入AAA级银行次级债，同一银行发行的次级债不得超过基金资产净值的10%。": ["other <=10 nav"],
    "单只基金的定期存款不得超过基金资产净值的30%。": ["term_deposits <=30 nav"],
    "全部流通受限证券不得超过基金资产净值的15%，单一流通受限证券不得超过基金资产净值的5%。": [
        "locked_up_total <=15 nav",
        "locked_up_single <=5 nav",
    ],
    "一只基金持有的全部流通受限证券不得超过基金资产净值的9%。": ["locked_up_total <=9 nav"],
    # A limit of no known kind is kept as such
    "本基金持有的碳排放配额不得超过基金资产净值的2%。": ["other <=2 nav"],
    # Figures that are no limits
    "本基金可以买入剩余期限不超过397天的债券。": [],
    "管理人力求年化跟踪误差不超过4%。": [],
    "单个开放日净赎回超过基金总份额的10%的，管理人可以延期办理。": [],
}


@pytest.mark.parametrize(("sentence", "expected"), CASES.items())
def test_limits_of_a_sentence(sentence, expected):
    assert [brief(limit) for limit in read(sentence).limits] == expected


@pytest.mark.parametrize(
    "test_of_a_fund",
    [
        "偏股基金是指股票占基金资产的比例不低于60%的基金。",
        "权益类资产包括股票占基金资产60%-95%的混合型基金。",
        "计入权益的混合型基金须满足下列条件之一：\n1、基金合同约定股票占基金资产的比例不低于60%；\n"
        "2、最近四个季度股票占基金资产的比例均不低于60%。",
    ],
)
def test_what_another_fund_must_hold_is_no_limit_of_this_one(test_of_a_fund):
    agreement = read(f"本基金投资于货币市场基金的比例不超过基金资产的15%。\n{test_of_a_fund}")
    assert [brief(limit) for limit in agreement.limits] == ["money_fund_units <=15 total_assets"]


def test_the_term_of_what_a_repo_buys_is_not_the_term_of_the_repo():
    (limit,) = read("本基金持有的买断式回购标的债券的剩余期限不得超过397天。").limits
    assert (limit.concept, limit.value) == ("other", 397)


def test_a_condition_holds_past_the_semicolon_and_is_no_limit_itself():
    limits = read(
        "当前十大持有人合计持有总份额的比例超过50%时，组合的平均剩余期限不得超过45天；平均剩余存续期不得超过100天。"
    ).limits
    assert [limit.value for limit in limits] == [45, 100]
    assert all("超过50%" in limit.condition for limit in limits)


def test_limits_that_differ_by_period():
    limits = read("在封闭期内，总资产不得超过净资产的200%，在开放期内，总资产不得超过净资产的140%。").limits
    assert [(limit.value, limit.period, limit.condition) for limit in limits] == [
        (200, "closed_period", "在封闭期内"),
        (140, "open_period", "在开放期内"),
    ]


def test_exception_gloss_and_time_of_testing():
    cash, deposits = read(
        "（一）每个交易日日终，现金和一年内到期的政府债券不少于基金资产净值的5%，其中现金不包括备付金。\n"
        "（二）存放于同一家银行的存款不得超过基金资产净值的20%。托管账户中的存款不受此限制。"
    ).limits
    assert (cash.tested, cash.measured_text) == ("day_end", "现金和一年内到期的政府债券；其中现金不包括备付金")
    assert (deposits.tested, deposits.exception) == (None, "托管账户中的存款不受此限制")


def test_figures_pair_off_with_their_periods():
    limits = read("开放期、封闭期内，总资产分别不得超过净资产的140%和200%。").limits
    assert [(limit.value, limit.period) for limit in limits] == [(140, "open_period"), (200, "closed_period")]


def test_an_exception_keeps_what_it_excepts():
    agreement = read("债券不低于基金资产的80%，但在开放期前后各20个工作日内，本基金不受此限制。")
    assert (agreement.limits[0].exception, agreement.deadlines) == ("在开放期前后各20个工作日内，本基金不受此限制", ())
    (limit,) = read("定期存款不超过基金资产净值的30%，可提前支取的存款，不受此限制。").limits
    assert limit.exception == "可提前支取的存款，不受此限制"


def test_a_time_of_testing_stays_with_its_own_limit():
    daily, total = read("任一交易日买入的权证不超过前一日净值的0.5%，全部权证不超过基金资产净值的3%。").limits
    assert (daily.tested, total.tested) == ("intraday", None)


def test_measured_words_end_before_the_time_and_a_lead_in_lends_its_condition():
    (limit,) = read("（一）如本基金参与回购，应遵守下列比例：\n1、回购余额在任一交易日均不得超过净值的40%。").limits
    assert (limit.measured_text, limit.condition) == ("回购余额", "如本基金参与回购")


LIST = """
（一）本基金遵守下列比例：
（1）单一发行人的证券不超过基金资产净值的10%；
（2）现金不少于基金资产净值的5%；
（3）资产支持证券的评级不得低于AA，评级下调的，应在报告发布后2个月内卖出；
（4）流动性受限资产不超过基金资产净值的15%；因市场波动而被动超过该比例的，管理人不得再增加此类资产；
（5）总资产不超过净资产的140%。
"""


def cures(rules):
    return [(x.cure, x.cure_amount, x.cure_unit, x.cure_clause) for x in read(LIST + rules).limits]


def test_cure_rules_reach_their_own_limits():
    assert cures(
        "除上述第（2）、（3）、（4）项外，因市场波动而超标的，管理人应在10个交易日内调整。"
        "因规模变动而不符合上述第（5）项的，管理人应在20个工作日内调整。"
    ) == [
        ("period", 10, "trading_day", "2.1"),
        ("excluded", None, None, "2.1"),
        ("sell", 2, "month", "2.1.3"),
        ("no_new_purchases", None, None, "2.1.4"),
        ("period", 20, "working_day", "2.1"),
    ]


def test_no_cure_is_made_up_where_none_is_stated():
    assert [cure[0] for cure in cures("")] == [None, None, "sell", "no_new_purchases", None]


def test_a_notice_to_correct_is_no_cure_period():
    agreement = read(LIST + "托管人发现投资超过上述比例限制的，应通知管理人在5个工作日内纠正。")
    assert agreement.limits[0].cure is None
    assert not agreement.terms


def test_a_period_for_each_market():
    limits = read(
        """
        （一）本基金遵守下列比例：
        1、总资产不超过净资产的140%。
        2、境内投资遵守下列比例：
        （1）全部资产支持证券不超过基金资产净值的20%。
        3、境外投资遵守下列比例：
        （1）非流动性资产不超过基金资产净值的10%。
        因市场波动而不符合上述第1、2、3项的，管理人应在境内证券复牌之日起10个交易日内调整，境外证券复牌之日起30个交易日内调整。
        """
    ).limits
    assert [(limit.cure, limit.cure_amount) for limit in limits] == [("period", None), ("period", 10), ("period", 30)]
    assert "30个交易日" in limits[0].cure_text
