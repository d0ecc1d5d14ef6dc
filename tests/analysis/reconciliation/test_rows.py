"""Two small invented documents that differ in one thing at a time."""

import pytest

from extractor.analysis.reconciliation import reconciliation_of
from extractor.api.parsing import parse_bytes

WARRANTS = "本基金持有的权证不得超过基金资产净值的3%"
LEVERAGE = "本基金的总资产不得超过基金资产净值的140%"
CURE = "因市场波动等基金管理人之外的因素致使投资比例不符合上述规定的，基金管理人应在{}内调整。"
ISSUER = "本基金管理人管理{}的全部基金持有一家公司发行的证券，不得超过该证券的{}%"
AT_CUSTODIAN = "且由本基金托管人托管"
FEE = "本基金的托管费按前一日基金资产净值的{}%年费率每日计提，按{}支付。"


def document(
    kind, limits=(WARRANTS,), after="", scope="本基金可投资于股票。", fees="费用从基金财产中列支。", date="2025年3月"
):
    title, chapter = {
        "agreement": ("托管协议", "基金托管人对基金管理人的业务监督和核查"),
        "summary": ("托管协议摘要", "基金托管人对基金管理人的业务监督和核查"),
        "fund_contract": ("基金合同", "基金的投资"),
    }[kind]
    items = "".join(f"{number}、{each}；\n" for number, each in enumerate((LEVERAGE, *limits), 1))
    text = (
        f"某某混合型证券投资基金{title}\n{date}\n一、{chapter}\n（一）投资范围\n{scope}\n（二）投资限制\n"
        f"本基金应遵循以下限制：\n{items}{after}\n二、基金费用\n{fees}\n"
    )
    return parse_bytes(text.encode(), f"{kind}.txt", kind="agreement" if kind == "summary" else kind)


def reconciled(ours, theirs, kind="agreement"):
    return reconciliation_of(document(kind, **ours), document("fund_contract", **theirs))


def told(result):
    return [
        (row.kind, row.status, *row.differs_in) for row in (*result.rows, *result.unsettled) if row.status != "same"
    ]


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (WARRANTS, "本基金所持权证的市值不高于基金净值的3％", None),
        (WARRANTS, WARRANTS.replace("3%", "2%"), ("differs", "figure")),
        (WARRANTS, WARRANTS.replace("不得超过", "应低于"), ("differs", "figure")),
        (WARRANTS, WARRANTS.replace("净值", "总值"), ("differs", "base")),
        (WARRANTS, f"开放期内，{WARRANTS}", ("differs", "condition")),
        (WARRANTS, f"{WARRANTS}，但被动获配的除外", ("differs", "exception")),
        (f"{WARRANTS}，但被动获配的除外", f"{WARRANTS}，但被动获配的除外", None),
        (ISSUER.format(AT_CUSTODIAN, 10), ISSUER.format("", 10), ("narrower_scope",)),
        (ISSUER.format(AT_CUSTODIAN, 12), ISSUER.format("", 10), ("differs", "figure")),
        (ISSUER.format("", 10), ISSUER.format(AT_CUSTODIAN, 10), ("differs", "scope")),
        (
            "本基金持有境外基金不得超过基金资产净值的10%，但持有货币市场基金不受此限制",
            "本基金持有境外基金不得超过基金资产净值的10%。持有货币市场基金可以不受上述限制",
            None,
        ),
        (
            "本基金持有一家公司的证券不得超过基金资产净值的10%，但标的指数成份股不受此限",
            "本基金持有一家公司的证券不得超过基金资产净值的10%。但标的指数成份股不受此限",
            None,
        ),
        (
            "本基金在同一家银行的存款不得超过基金资产净值的20%，其中银行应当是达到约定评级的银行，但在基金托管账户的存款不受此限制",
            "本基金在同一家银行的存款不得超过基金资产净值的20%。其中银行应当是达到约定评级的银行，但在基金托管账户的存款不受此限制",
            None,
        ),
        (
            "本基金投资于标的指数成份股的比例不低于基金资产净值的90%",
            "本基金跟踪标的指数成份股的比例不低于基金资产净值的90%",
            None,
        ),
    ],
)
def test_a_limit(ours, theirs, expected):
    assert told(reconciled({"limits": [ours]}, {"limits": [theirs]})) == ([("limit", *expected)] if expected else [])


def test_a_limit_of_one_document_has_its_quote_and_the_other_is_silent():
    (row,) = (each for each in reconciled({"limits": []}, {}).rows if each.status != "same")
    assert (row.status, row.concept, row.agreement.status) == ("only_other", "warrants_total", "not_stated")
    assert [source.quote for source in row.other.sources] == [f"{WARRANTS}；"]
    assert told(reconciled({}, {"limits": []})) == [("limit", "only_agreement")]


def test_a_figure_that_was_not_read_is_neither_the_same_nor_absent():
    result = reconciled({"limits": ["权证一项，3%"]}, {})
    assert [row.concept for row in result.rows if row.kind == "limit"] == ["leverage"]
    (row,) = result.unsettled
    assert (row.status, [source.quote for source in row.agreement.sources]) == ("not_read", ["权证一项，3%；"])


def test_words_of_a_formula_that_were_not_read_leave_the_row_unsettled():
    result = reconciled({}, {"limits": [WARRANTS.replace("权证", "青色权证")]})
    assert [(row.concept, row.unsure_of) for row in result.unsettled] == [("warrants_total", ("measure",))]


def test_a_cure():
    ten, twenty = ({"after": CURE.format(days)} for days in ("10个交易日", "20个交易日"))
    assert told(reconciled(ten, ten)) == []
    assert told(reconciled(ten, twenty)) == [("limit", "differs", "cure")] * 2 + [("term", "differs", "figure")]
    row = reconciled(ten, {}).rows[0]
    assert row.agreement.sources[-1].quote == ten["after"].removesuffix("。")
    assert row.other.statements[0].details == ("未见适用于此项的调整安排",)
    but_one = {"after": "除第2项外，" + CURE.format("10个交易日")}
    assert [row.concept for row in reconciled(ten, but_one).rows if row.differs_in] == ["warrants_total"]


@pytest.mark.parametrize(
    ("ours", "expected"),
    [
        (FEE.format("0.20", "月"), []),
        (FEE.format("0.25", "月"), [("fee", "differs", "figure")]),
        (FEE.format("0.2", "季"), [("fee", "differs", "payment")]),
        ("本基金的托管费按照基金合同的约定计提。", [("fee", "only_other")]),
    ],
)
def test_a_fee(ours, expected):
    result = reconciled({"fees": ours}, {"fees": FEE.format("0.2", "月")})
    assert told(result) == expected
    assert any(row.is_customary for row in result.rows) == ("基金合同" in ours)


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("本基金可投资于股票、权证。", "本基金可投资于股票。", [("only_agreement",)]),
        ("本基金可投资于股票。", "本基金可投资于股票、权证。", [("only_other",)]),
        ("本基金可投资于股票、权证。", "本基金可投资于股票。本基金不投资于权证。", [("differs", "permission")]),
        ("本基金可投资于债券。", "本基金可投资于债券（包括国债、金融债）。", []),
        (
            "本基金可投资于剩余期限在397天以内的债券。",
            "本基金可投资于剩余期限在180天以内的债券。",
            [("differs", "condition")],
        ),
    ],
)
def test_the_scope(ours, theirs, expected):
    assert told(reconciled({"scope": ours}, {"scope": theirs})) == [("scope", *each) for each in expected]


def test_a_list_that_is_missing_altogether_is_one_row():
    result = reconciled(
        {"scope": "另行列明。"}, {"scope": "本基金可投资于股票、权证、国债、同业存单和股指期货。"}, "summary"
    )
    (row,) = (each for each in result.rows if each.kind == "scope")
    assert (row.key, row.status, row.agreement.status) == ("all:allowed", "only_other", "outside_summary")
    assert "股指期货" in row.other.statements[0].text


def test_differences_come_first_and_say_which_is_stricter():
    ours = {"limits": [ISSUER.format(AT_CUSTODIAN, 10), WARRANTS], "scope": "本基金可投资于股票、国债。"}
    result = reconciled(ours, {"limits": [ISSUER.format("", 10), WARRANTS.replace("3%", "2%")]})
    assert [row.status for row in result.rows] == ["differs", "only_agreement", "narrower_scope", "same", "same"]
    assert (result.rows[0].verdict, result.counts["same"]) == ("looser", 2)


@pytest.mark.parametrize(
    ("date", "codes"),
    [
        ("2026年3月", []),
        ("2026年4月", ["dates_far_apart"]),
        ("2024年", []),
        ("2023年", ["dates_far_apart"]),
        ("", ["undated"]),
    ],
)
def test_dates(date, codes):
    assert [note.code for note in reconciled({}, {"date": date}).notes] == codes
