import pytest

from extractor import Library
from extractor.bundled import bundled_folder
from extractor.errors import InputError, NotFoundError
from tests.compared_funds import cap, cure, fee, fund, stock, term


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "funds.db") as library:
        yield library


def rows(comparison):
    return {row.key: row for row in comparison.rows if row.kind != "profile"}


def texts(comparison):
    return {key: [cell.text for cell in row.cells] for key, row in rows(comparison).items()}


@pytest.mark.parametrize(
    "other", [{"base": "total_assets"}, {"scope": "manager"}, {"period": "open_period"}, {"condition": "份额超过50%时"}]
)
def test_a_limit_on_another_basis_has_its_own_row(library, other):
    table = texts(stock(library, [cap(10)], [cap(10, **other)]).compare())
    assert sorted(table.values()) == [["≤10%", "按其他口径约定"], ["按其他口径约定", "≤10%"]]


def test_a_threshold_matches_whatever_its_wording(library):
    stock(library, [cap(5, condition="份额超过50%时")], [cap(6, condition="大户合计高于 50％ 的")])
    assert list(texts(library.compare()).values()) == [["≤5%", "≤6%"]]


def test_each_rate_of_a_tiered_fee_shows_its_tier(library):
    tiers = {"0.2": "10亿元以下的部分", "0.1": "超过部分"}
    stock(library, [fee(rate, condition=tier) for rate, tier in tiers.items()])
    (row,) = rows(library.compare()).values()
    shown = {statement.text: statement.details for statement in row.cells[0].statements}
    assert shown == {"0.2%": ("条件：10亿元以下的部分",), "0.1%": ("条件：超过部分",)}


def test_a_second_limit_that_one_fund_lacks_is_not_stated(library):
    stock(library, [cap(10), cap(8, base="total_assets")], [cap(10)])
    assert texts(library.compare())["single_issuer:max:percent:total_assets:fund"] == ["≤8%", "未见约定"]


def test_a_limit_stated_twice_is_one_value_with_both_clauses(library):
    (row,) = rows(
        stock(library, [cap(10), cap(10, exception="国债除外", **cure(10, "trading_day"))]).compare()
    ).values()
    (statement,) = row.cells[0].statements
    assert (statement.clauses, statement.details) == (("1.1", "1.2"), ("10个交易日内调整", "例外：国债除外"))


def test_an_empty_cell_says_why(library):
    deferring = fund("某某乙基金", fee(None), opening="投资比例以基金合同为准。")
    stock(library, [fee("0.2"), cap(10)], deferring, [cap(20, "abs_total")], fund("某某丁基金", is_summary=True))
    table = rows(library.compare())
    for key in ("custody_fee", "single_issuer:max:percent:nav:fund"):
        assert [cell.status for cell in table[key].cells] == [
            "stated",
            "fund_contract",
            "not_stated",
            "outside_summary",
        ]
        assert table[key].cells[1].statements[0].sources


def test_fees_go_by_class_and_a_fee_with_none_covers_all_that_the_fund_has(library):
    kind = "sales_service_fee"
    two_classes = fund("某某乙基金", fee("0.25", kind), opening="设A类和C类基金份额。")
    stock(library, [fee("0", kind, "A"), fee("0.4", kind, "C")], two_classes)
    assert texts(library.compare(language="en")) == {
        kind: ["Stated on another basis", "0.25%"],
        f"{kind}:A": ["Not charged", "0.25%"],
        f"{kind}:C": ["0.4%", "0.25%"],
    }


def test_differences_hides_what_agrees_and_keeps_another_unit_or_cure(library):
    first = [fee("0.2"), term("cure_period", 10, "trading_day"), cap(10, **cure(10, "trading_day"))]
    second = [fee("0.20"), term("cure_period", 10, "working_day"), cap(10, **cure(10, "working_day"))]
    table = rows(stock(library, first, second).compare(differences=True))
    assert [row.name for row in table.values()] == ["single_issuer", "cure_period"]


def test_only_the_odd_one_stands_out(library):
    (row,) = rows(stock(library, [cap(10)], [cap(10)], [cap(12)], []).compare()).values()
    assert [cell.stands_out for cell in row.cells] == [False, False, True, True]


def cure_periods(*days):
    return [term("cure_period", each, "trading_day") for each in days]


@pytest.mark.parametrize(
    ("benchmark", "other", "verdict"),
    [
        ([cap(10)], [cap(8)], "stricter"),
        ([cap(10)], [cap(10, comparator="<")], "stricter"),
        ([cap(5, comparator=">=")], [cap(4, comparator=">=")], "looser"),
        ([cap(10)], [cap(10)], "same"),
        ([cap(2)], [cap(2), cap(10)], "different"),
        ([cap(10)], [], "missing"),
        ([], [cap(10)], "extra"),
        ([fee("0.2")], [fee("0.25")], "looser"),
        ([fee("0.2")], [fee(None)], "unknown"),
        ([term("record_retention", 15, "year")], [term("record_retention", 20, "year")], "stricter"),
        ([term("record_retention", 15, "year")], [term("record_retention", "statutory")], "different"),
        ([term("interim_report", 2, "month")], [term("interim_report", 60, "day")], "similar"),
        ([term("instruction_cutoff", "15:00", "time")], [term("instruction_cutoff", "14:30", "time")], "stricter"),
        ([term("dispute_forum", "cietac")], [term("dispute_forum", "court")], "different"),
        (cure_periods(10), cure_periods(10, 20), "looser"),
        (cure_periods(10), cure_periods(5, 20), "different"),
    ],
)
def test_against(library, benchmark, other, verdict):
    (row,) = rows(stock(library, other, benchmark).compare([1], against=2)).values()
    assert [(cell.fund_id, cell.verdict) for cell in row.cells] == [(2, None), (1, verdict)]


def test_the_same_figure_with_another_cure_says_so(library):
    stock(library, [cap(10, **cure(10, "trading_day"))], [cap(10, **cure(30, "working_day"))])
    (row,) = rows(library.compare(against=1)).values()
    assert (row.cells[1].differs_in, row.cells[1].verdict_text) == (("cure",), "数值相同，调整期不同")


def test_a_reviewed_value_is_used_and_shown_as_reviewed(library):
    stock(library, [cap(10)]).correct_fact(1, "limits", 1, {"value": "12"}, reviewer="某某")
    (row,) = rows(library.compare()).values()
    assert (row.cells[0].text, row.cells[0].statements[0].review_text) == ("≤12%", "已更正")


@pytest.mark.parametrize(
    ("item", "names"),
    [
        ("托管费率", ["custody_fee"]),
        ("fees", ["custody_fee"]),
        ("limits", ["single_issuer", "abs_total"]),
        ("abs", ["abs_total"]),
    ],
)
def test_items(library, item, names):
    stock(library, [fee("0.2"), cap(10), cap(20, "abs_total")])
    assert [row.name for row in library.compare(items=[item]).rows] == names


def test_a_concept_goes_before_the_group_of_the_same_id(library):
    stock(library, [cap(140, "leverage"), cap(40, "repo_balance")], [cap(40, "repo_balance")])
    assert library.spread("leverage").bars[0].text == "≤140%"
    assert len(library.compare(items=["杠杆与回购"]).rows) == 2


def test_an_unknown_item(library):
    with pytest.raises(InputError, match="did you mean custody_fee"):
        stock(library, []).compare(items=["custody_fees"])


def test_peers(library):
    usual = [fee("0.2"), cap(10), cap(20, "abs_total")]
    own = [fee("0.25"), cap(10), cap(3, "warrants_total")]
    stock(library, own, usual, usual, [fee("0.1"), cap(10)], fund("某某债券基金", fee("0.25"), fund_type="bond"))
    report = library.peers(1)
    assert [(row.name, row.standing, row.usual, row.usual_count, row.peer_count) for row in report.rows] == [
        ("custody_fee", "stands_out", "0.2%", 2, 3),
        ("abs_total", "lacks", "≤20%", 2, 3),
        ("warrants_total", "rare", None, 0, 3),
        ("single_issuer", "usual", "≤10%", 3, 3),
    ]
    assert report.rows[0].cell.verdict == "looser"


def test_a_summary_without_the_chapter_is_no_peer_on_it(library):
    stock(library, *[[fee("0.2")]] * 4, fund("某某摘要基金", is_summary=True))
    assert [(row.usual_count, row.peer_count) for row in library.peers(1).rows] == [(3, 3)]
    assert [row.standing for row in library.peers("摘要").rows] == ["unknown"]


def test_too_few_peers(library):
    report = stock(library, *[[cap(10)]] * 3).peers(1, language="en")
    assert (report.enough, report.rows, len(report.peers)) == (False, (), 2)
    assert report.message.startswith("Too few peers")


def test_a_spread_runs_from_least_to_greatest(library):
    stock(library, cure_periods(20), cure_periods(5, 20), [term("cure_period", 3, "month")], [])
    bars = library.spread("cure_period").bars
    assert [(bar.text, bar.count) for bar in bars] == [
        ("5个交易日", 1),
        ("20个交易日", 2),
        ("3个月", 1),
        ("未见约定", 1),
    ]
    assert [(holder.fund_id, holder.clause) for holder in bars[1].holders] == [(1, "1.1"), (2, "1.2")]
    with pytest.raises(NotFoundError):
        library.spread("custody_fee")


def test_comparing_named_funds_does_no_more_work_in_a_larger_library(library):
    def steps():
        counted = []
        library.connection.set_progress_handler(lambda: counted.append(1), 1)
        library.compare([1, 2])
        library.connection.set_progress_handler(None, 1)
        return len(counted)

    stock(library, *[[cap(10), fee("0.2")]] * 3).compare()
    small = steps()
    for number in range(30):
        library.add(fund(f"某某另{number}号基金", cap(10), fee("0.2")))
    assert steps() <= small


def test_key_deadlines_of_a_sample(library):
    library.ingest_bytes("mixed.txt", (bundled_folder("corpus") / "documents" / "mixed.txt").read_bytes())
    expected = {
        "manager_reply": ["2个工作日"],
        "capital_verification": ["10日"],
        "contract_originals": ["15个工作日"],
        "authorisation_change": ["提前1个工作日"],
        "overdraft_cover": ["T+1 11:00"],
        "subscription_money": ["T+2 15:00"],
        "redemption_money": ["T+3 12:00"],
        "liquidation_group": ["30个工作日"],
    }
    assert texts(library.compare(items=list(expected))) == expected


def test_settlement_in_real_funds(library, real_agreement):
    stock(library, *map(real_agreement, ("minsheng", "puyin", "huaan")))
    table = rows(library.compare(against=1))
    assert [(cell.text, cell.verdict) for cell in table["subscription_money"].cells] == [
        ("T+3 15:00", None),
        ("T 15:00", "different"),
        ("T+3 15:00", "same"),
    ]
    # Its T+10 is for paying the holders, which is another leg.
    assert table["redemption_money"].cells[2].text == "规定期限内"


def test_real_funds(library, real_agreement):
    stock(library, *map(real_agreement, ("puyin", "hsbc", "changsheng", "513050")))
    table = texts(library.compare())
    assert table["management_fee"] == ["依基金合同约定", "0.28%", "0.15%", "摘要未收录"]
    assert table["illiquid_assets:max:percent:nav:fund"] == ["≤15%", "≤10%", "依基金合同约定", "≤15%"]
    assert table["average_maturity:max:duration:fund:50%"][1] == "≤60日"
    assert table["cure_period"][:2] == ["10个交易日", "10个工作日"]
