"""A limit's formula, shown by its Chinese line."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.extract.limits.concepts import concept_of, known_formula
from extractor.extract.limits.formula.typed import read_line
from extractor.model import Criterion, Holdings, Measure
from extractor.vocabulary import entries
from extractor.vocabulary.formulas import formula_line
from extractor.vocabulary.holdings import GRADES, canonical, takes_in
from tests.extract.wording import read


def measures(text):
    return [limit.measure for limit in read(text).limits]


def lines(text):
    return [f"{formula_line(each.measure, 'zh')} {each.comparator} {each.value}" for each in read(text).limits]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # What is counted
        ("股票、可转债和可交债合计不超过基金资产的20%。", ["（股票 + 可转换债券 + 可交换债券） ÷ 基金总资产 <= 20"]),
        ("新三板挂牌股票不超过基金资产净值的20%。", ["新三板挂牌的股票 ÷ 基金资产净值 <= 20"]),
        ("除国债以外的债券不得高于基金资产的30%。", ["债券（不含国债） ÷ 基金总资产 <= 30"]),
        ("基金份额不得超过基金资产净值的10%。货币基金不受此限。", ["基金（不含货币市场基金） ÷ 基金资产净值 <= 10"]),
        ("股票不低于基金资产的60%，存托凭证一并计入。", ["（股票 + 存托凭证） ÷ 基金总资产 >= 60"]),
        (
            "股票市值与买入、卖出股指期货合约价值轧差计算，不得低于基金资产的80%。",
            ["（股票 + 买入股指期货）（扣除卖出股指期货） ÷ 基金总资产 >= 80"],
        ),
        (
            "剩余期限1-3年且评级不低于AA+的信用债不少于非现金基金资产的80%。",
            ["评级不低于AA+且剩余期限不低于1年且剩余期限不超过3年的信用债 ÷ 非现金基金资产 >= 80"],
        ),
        (
            "权益类资产不高于基金资产的30%。权益类资产是指股票和股票型基金。",
            ["（股票 + 股票型基金） ÷ 基金总资产 <= 30"],
        ),
        (
            "子基金是指数基金或者商品基金的，其运作期限不少于1年，净资产不低于1亿元。",
            ["（指数基金 + 商品基金）的运作期限 >= 1", "（指数基金 + 商品基金）的规模 >= 100000000"],
        ),
        # For each what, and against what
        ("同一发行人的次级债不超过信用债资产的15%。", ["同一发行人：次级债 ÷ 信用债 <= 15"]),
        ("以股票及存托凭证资产为基数，港股不得高于50%。", ["港股通标的股票 ÷ （股票 + 存托凭证） <= 50"]),
        (
            "主体评级低于AAA的同业存单不超过基金资产净值的10%，其中单一发行人的不超过2%。",
            [
                "主体评级低于AAA的同业存单 ÷ 基金资产净值 <= 10",
                "同一发行人：主体评级低于AAA的同业存单 ÷ 基金资产净值 <= 2",
            ],
        ),
        (
            "AAA级、AA+级信用债分别不低于信用债资产的60%、不高于信用债资产的40%。",
            ["评级为AAA的信用债 ÷ 信用债 >= 60", "评级为AA+的信用债 ÷ 信用债 <= 40"],
        ),
        (
            "所投信用债的主体评级不低于AA，其中AA级不超过信用债资产的20%。",
            ["信用债的主体信用评级 >= AA", "主体评级为AA的信用债 ÷ 信用债 <= 20"],
        ),
        ("信用债（可转债除外）不高于基金资产的30%。", ["信用债（不含可转换债券） ÷ 基金总资产 <= 30"]),
        # When
        (
            "开放期内总资产不得超过净资产的140%（封闭期内为200%）。",
            ["开放期内：基金总资产 ÷ 基金资产净值 <= 140", "封闭期内：基金总资产 ÷ 基金资产净值 <= 200"],
        ),
        (
            "债券不低于基金资产的80%，但每个开放期前后各一个月内不受此限。",
            ["开放期前1个月至开放期后1个月不适用：债券 ÷ 基金总资产 >= 80"],
        ),
        (
            "现金不低于基金资产净值的5%，封闭期内不受此限，但扣除保证金后，现金应不少于交易保证金的一倍。",
            ["开放期内：现金 ÷ 基金资产净值 >= 5", "封闭期内：现金（扣除交易保证金） ÷ 交易保证金 >= 1"],
        ),
        (
            "各阶段的比例如下：\n时间段 | 权益类资产占基金资产的比例\n2031年至2035年 | 不超过40%\n2036年起 | 不超过20%",
            [
                "2031年1月1日至2035年12月31日：权益类资产 ÷ 基金总资产 <= 40",
                "2036年1月1日起：权益类资产 ÷ 基金总资产 <= 20",
            ],
        ),
        (
            "前十大持有人的份额合计超过总份额的20%时，组合的平均剩余期限不得超过90天。",
            ["前10名份额持有人的份额超过20%时：资产的平均剩余期限 <= 90"],
        ),
        # Bounds that are not said as bounds
        (
            "权益类资产的目标比例为基金资产的30%，可上浮5个百分点、下浮10个百分点。",
            ["权益类资产 ÷ 基金总资产 >= 20", "权益类资产 ÷ 基金总资产 <= 35"],
        ),
        ("本基金所持信用债的评级须为AAA。", ["信用债的信用评级 >= AAA"]),
        ("本基金持有的债券的剩余期限在两年以内。", ["债券的期限 <= 2"]),
        ("本基金不得买入剩余期限超过5年的次级债。", ["次级债的期限 <= 5"]),
        ("（一）所投短期融资券的评级应不低于下列标准：\n1、A-1级。", ["短期融资券的信用评级 >= A-1"]),
        ("债券应占基金资产的八成以上。", ["债券 ÷ 基金总资产 >= 80"]),
    ],
)
def test_the_formulas_of_a_passage(text, expected):
    assert lines(text) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("信用类资产不高于基金资产的50%。", "信用"),
        ("新增的次级债不高于基金资产的5%。", "新增"),
        ("绿色债券不低于基金资产的80%。", "绿色"),
        ("股票不超过基金资产扣减或有负债后余额的20%。", "负"),
        ("本基金持有的、连续两年亏损企业的信用债，其市值不得高于基金资产净值的5%。", "亏损"),
        ("债券不低于基金资产的80%，但侧袋机制实施期间除外。", "侧袋"),
        ("当基金规模不足五千万元时，股票不得超过基金资产的20%。", "五千万元"),
        ("（一）在目标日期到达后，应遵守下列比例：\n1、股票不得超过基金资产的20%。", "日期到达"),
        ("可转换债券不超过基金资产的20%。计算时按转股溢价折算。", "折算"),
        ("股票不高于基金资产的30%，且经特别批准的那些，其余额不得高于基金资产的10%。", "批准"),
    ],
)
def test_words_that_are_not_understood_stay_on_the_formula(text, words):
    measure = measures(text)[-1]
    assert not measure.complete
    assert words in "".join(measure.unread)
    assert words in formula_line(measure, "en")


def test_room_around_a_target_that_is_not_given_is_unread_and_no_cap():
    agreement = read("权益类资产的比例向上偏离中枢不得超过10个百分点，向下偏离不得超过15%。")
    assert (agreement.limits, [each.focus for each in agreement.unread if each.kind == "percentage"]) == (
        (),
        ["10个百分点", "15%"],
    )


def test_a_ratio_without_its_base_is_incomplete():
    (measure,) = measures("本基金持有股票的比例不得超过20%。")
    assert (measure.against, measure.complete) == (None, False)


def test_a_formula_that_leaves_out_all_that_it_counts_is_incomplete():
    assert [each.complete for each in measures("次级债（信用债除外）不得超过基金资产净值的20%。")] == [False]


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("剩余期限不超过1年的债券应保持在基金资产的80%以上。", [(">=", 80)]),
        ("股票占基金资产的比例介于60%（不含）与95%之间。", [(">", 60), ("<=", 95)]),
        ("股票占基金资产的比例为60%至95%（不含）。", [(">=", 60), ("<", 95)]),
    ],
)
def test_a_bound_is_its_own_figures(text, ends):
    assert [(each.comparator, each.value) for each in read(text).limits] == ends


def test_a_remark_that_bears_on_nothing_leaves_the_formula_complete():
    assert lines("本基金不得从事承销业务，股票不超过基金资产的20%，基金托管人有权随时核查。") == [
        "股票 ÷ 基金总资产 <= 20"
    ]


@pytest.mark.parametrize(
    "wordings",
    [
        (
            "本基金投资于公募REITs的比例不得超过基金资产净值的10%。",
            "所持基础设施证券投资基金的市值，以基金净资产的10%为限。",
            "基金资产净值中配置于基础设施REITs的部分至多为10%。",
        ),
        (
            "AA+级及以上信用债不低于信用债资产的80%。",
            "评级为AAA、AA+的信用债占信用债资产的比例不得少于80%。",
            "评级高于AA的信用债在信用债资产中的占比不低于80%。",
        ),
        (
            "现金或一年以内到期的政府债券不低于基金资产净值的5%，其中现金不包括结算备付金。",
            "保持不少于基金净值5%的剩余期限不超过12个月的政府债券及现金。",
        ),
    ],
)
def test_other_words_for_one_thing_give_one_formula(wordings):
    found = {(limit.measure, limit.concept, limit.base) for text in wordings for limit in read(text).limits}
    assert len(found) == 1 and found.pop()[0].complete


@pytest.mark.parametrize("text", ["北交所上市股票不超过基金资产的20%。", "股票和银行存款合计不超过基金资产的20%。"])
def test_a_concept_does_not_name_other_holdings(text):
    assert [limit.concept for limit in read(text).limits] == ["other"]


@pytest.mark.parametrize("concept", [each.id for each in entries("concepts").values() if each.means])
def test_a_well_known_formula_is_complete_and_has_its_name(concept):
    formula = known_formula(concept)
    assert formula.complete
    assert concept_of(formula, "percent", "<=") == concept


def test_the_english_line():
    (measure,) = measures("开放期内，同一发行人的AA+级信用债（不含次级债）不得高于信用债资产的10%。")
    assert formula_line(measure, "en") == (
        "in an open period: credit bonds (rated AA+) (without subordinated bonds), each issuer ÷ credit bonds"
    )


@pytest.mark.parametrize("kind", entries("holdings"))
def test_the_label_of_a_kind_reads_back(kind):
    assert read_line(f"{entries('holdings')[kind].zh} ÷ 基金资产净值").counted.added == (Holdings(kind),)


@pytest.mark.parametrize("entry", entries("narrowings").values(), ids=lambda entry: entry.id)
def test_the_label_of_a_narrowing_reads_back(entry):
    kind = {"side": "futures", "deposit_terms": "deposit"}.get(entry.group, "security")
    held = canonical([Holdings(kind, (Criterion(entry.group, "=", entry.id),))])
    measure = Measure(counted=held, against=canonical([Holdings("nav")]))
    assert read_line(formula_line(measure, "zh")) == measure


CRITERIA = st.one_of(
    st.builds(Criterion, st.just("rating"), st.sampled_from(["=", ">=", "<"]), st.sampled_from(GRADES[:4])),
    st.builds(Criterion, st.just("term"), st.sampled_from(["<=", ">"]), st.decimals(1, 9, places=0), st.just("year")),
    st.builds(Criterion, st.just("market"), st.just("="), st.sampled_from(["interbank", "overseas"])),
)
KINDS = st.sampled_from(["bond", "credit_bond", "subordinated_bond", "abs", "interbank_cd", "convertible"])
HOLDINGS = st.builds(Holdings, KINDS, st.lists(CRITERIA, max_size=2, unique_by=lambda each: each.subject).map(tuple))
SELECTIONS = st.builds(canonical, st.lists(HOLDINGS, min_size=1, max_size=3), st.lists(HOLDINGS, max_size=2)).filter(
    lambda each: not any(takes_in(out, held) for out in each.left_out for held in each.added)
)


@given(SELECTIONS, SELECTIONS, st.sampled_from([None, "issuer", "security", "originator"]))
def test_any_line_reads_back_as_its_formula(counted, against, per):
    measure = Measure(counted=counted, against=against, per=per)
    assert read_line(formula_line(measure, "zh")) == measure


PIECES = [
    word
    for name in ("formula_words", "groupings", "quantities")
    for e in entries(name).values()
    for word in e.words[:3]
]
PIECES += ["股票", "信用债", "基金", "AA+级", "1年以内", "卖出", "期货", "基金资产", "的", "。"]
PIECES += ["不超过", "不低于", "20%", "5%-10%", "其中", "分别", "开放期", "2030年", "目标", "上浮"]


@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_words_give_limits_whose_lines_can_be_shown(text):
    for limit in read(f"{text}不得超过基金资产的20%。").limits:
        assert formula_line(limit.measure, "zh") and formula_line(limit.measure, "en")
        assert limit.measure.complete <= (not limit.measure.unread)


@pytest.mark.parametrize("piece", ["除", "股票（含", "股票中", "开放期内、期间内"])
def test_endless_nesting_is_no_formula_and_no_crash(piece):
    found = measures(piece * 150 + "债券" + "）" * 150 * ("（" in piece) + "不得超过基金资产的20%。")
    assert not any(each.complete and len(each.counted.added) > 1 for each in found)


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("单只股票不得高于基金资产净值的5%，合计不得高于基金资产净值的30%", ["单只：股票", "股票"]),
        ("正回购与逆回购的余额均不得高于基金资产净值的35%", ["分别：（逆回购 + 正回购）"]),
        ("正回购与逆回购之差不得高于基金资产净值的35%", ["正回购（扣除逆回购）"]),
        ("存放在各商业银行的存款，单家不得高于基金资产净值的6%", ["同一银行：银行存款"]),
        ("单一债券发行人的持仓不得高于基金资产净值的6%", ["同一发行人：债券"]),
        ("非成份股不得高于基金资产净值的6%", ["非成份股票"]),
        ("A股不得高于基金资产净值的60%", ["境内股票"]),
        ("股指期货多头与空头合约价值之和不得高于基金资产净值的6%", ["（买入股指期货 + 卖出股指期货）"]),
        ("国债期货净空头不得高于基金资产净值的6%", ["卖出国债期货（扣除买入国债期货）"]),
        ("无论处于开放期还是封闭期，权证均不得高于基金资产净值的2%", ["权证"]),
        ("股票不得高于基金资产净值的30%。存托凭证按股票对待", ["（股票 + 存托凭证）"]),
        ("信用债不得高于基金资产净值的30%，但AAA级的不占用该额度", ["信用债（不含评级为AAA的信用债）"]),
        ("对同一银行的敞口，包括存款和存单，不得高于基金资产净值的15%", ["同一银行：（同业存单 + 银行存款）的敞口"]),
        ("风险资产不得高于基金资产净值的40%。风险资产包括股票和可转债", ["（股票 + 可转换债券）"]),
        (
            "对权证的投资上限为基金资产净值的2%，对存托凭证的投资上限为基金资产净值的四分之一",
            ["权证", "存托凭证"],
        ),
    ],
)
def test_wordings_that_would_give_another_figure(text, lines):
    found = [formula_line(limit.measure, "zh") for limit in read(f"（一）{text}。").limits]
    assert found == [f"{line} ÷ 基金资产净值" for line in lines]


@pytest.mark.parametrize(
    "text",
    [
        "所持任一只基金，其股票仓位不得低于该基金资产的60%",
        "对同一银行的敞口不得高于基金资产净值的15%",
        "银行间市场深交所的债券不得高于基金资产净值的6%",
        "信用债不得高于基金资产净值的30%。同业存单也在本项监督之列",
        "股票不得高于基金资产净值的30%（定向增发的股票）",
    ],
)
def test_wordings_that_no_formula_says_are_incomplete(text):
    assert [limit.measure.complete for limit in read(f"（一）{text}。").limits] == [False]
