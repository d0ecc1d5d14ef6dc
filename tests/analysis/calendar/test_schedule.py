from datetime import date

import pytest

from extractor.errors import InputError
from extractor.export.schedule_table import entry_cells
from tests.duty_samples import SUPERVISION, drafted, library_of

REPORTS = """基金资产净值计算和会计核算
（一）管理人应在每月终了后2个工作日内编完月报。
（二）管理人应在上半年结束后两个月内披露中期报告，在年度结束后90日内披露年度报告。
（三）托管人应在收到年度报告后7日内复核完毕。托管人应每季度核对一次账目。管理人可以每半年更新名单。"""


def due(tmp_path, text, event, on, **options):
    with library_of(tmp_path, drafted(text)) as library:
        return library.due(1, event, on, **options).entries


def brief(entries):
    return [(str(entry.date), "+".join(entry.actors), *entry.remarks) for entry in entries]


@pytest.mark.parametrize(
    ("text", "event", "on", "expected"),
    [
        ("因规模变动致使比例超标的，管理人应在十个交易日内调整。", "passive_breach", "2024-02-01", "2024-02-23"),
        ("管理人应自基金合同生效之日起6个月内完成建仓。", "contract_effective", "2023-08-31", "2024-02-29"),
        ("管理人应在终止事由出现后15个工作日内组建清算小组。", "termination", "2024-09-20", "2024-10-18"),
        ("管理人应在新费率实施日前3个工作日公告。", "fee_change", "2024-10-08", "2024-09-26"),
        ("管理人应于T+2日15:00前划入申购款。", "trade_day", "2024-09-27", "2024-10-08"),
        ("管理费按月支付，管理人应于次月前3个工作日内划付。", "month_end", "2024-09-30", "2024-10-10"),
        ("管理费按季支付，管理人应于次月首日起3个工作日内划付。", "quarter_end", "2024-09-30", "2024-10-10"),
        ("管理人应于1月、4月、7月、10月的前3个工作日内付费。", "quarter_end", "2024-09-30", "2024-10-10"),
        ("管理人应于每年最后一个交易日后4日内提交名册。", "year_end", "2023-12-31", "2024-01-02"),
        ("管理人应在签约后3日内寄出合同原件。", "other", "2024-03-01", "2024-03-04"),
    ],
)
def test_an_event_starts_its_deadline(tmp_path, text, event, on, expected):
    assert brief(due(tmp_path, f"{SUPERVISION}\n{text}", event, on)) == [(expected, "manager")]


def test_a_payment_is_named_after_its_fee(tmp_path):
    paying = "基金管理人应于次月前3个工作日内发出划款指令。"
    text = f"""基金费用
本基金支付管理费、托管费和销售服务费。
（一）管理费
按月支付，{paying}
（二）托管费
1、按月支付，{paying}
（三）其他
1、销售服务费按月支付，基金管理人应于次月前3个工作日内划出销售服务费。
2、账户维护费按月支付，{paying}"""
    found = due(tmp_path, text, "month_end", "2024-09-30")
    assert [entry_cells(each, "zh")["task"] for each in found] == [
        "管理费：发出划款指令",
        "托管费：发出划款指令",
        "划出销售服务费",
        "发出划款指令",
    ]


def test_an_event_mentioned_in_passing_starts_nothing(tmp_path):
    text = "基金信息披露\n基金合同生效后，资料有重大变更的，管理人应在3个工作日内更新。"
    assert due(tmp_path, text, "contract_effective", "2024-03-01") == ()


def test_a_count_that_starts_with_a_notice_is_marked_as_the_earliest_case(tmp_path):
    text = f"{SUPERVISION}\n托管人发现违规的，应立即通知管理人。管理人应在收到通知后2个工作日内答复托管人。"
    assert brief(due(tmp_path, text, "breach", date(2024, 3, 1))) == [
        ("2024-03-01", "custodian"),
        ("2024-03-05", "manager", "earliest"),
    ]


@pytest.mark.parametrize(
    ("rider", "expected"),
    [
        ("", ("2024-10-05", "custodian", "closed_day")),
        ("遇节假日的，付款日顺延。", ("2024-10-08", "custodian", "postponed")),
    ],
)
def test_a_date_moves_off_a_holiday_only_where_the_clause_says_so(tmp_path, rider, expected):
    text = f"基金费用\n托管人应在每月结束后5日内支付托管费。{rider}"
    assert brief(due(tmp_path, text, "month_end", "2024-09-30")) == [expected]


def test_a_period_end_is_of_every_period_that_ends_that_day(tmp_path):
    with library_of(tmp_path, drafted(REPORTS)) as library:
        assert [str(each.date) for each in library.due(1, "period_end", "2024-06-30").entries] == [
            "2024-07-02",
            "2024-08-31",
        ]
        assert library.due(1, "half_year_end", "2024-12-31").entries == ()
        for event, on in (("period_end", "2024-06-29"), ("quarter_end", "2024-05-31")):
            with pytest.raises(InputError, match="last day"):
                library.due(1, event, on)


def test_a_year_holds_what_falls_due_in_it(tmp_path):
    with library_of(tmp_path, drafted(REPORTS)) as library:
        entries = library.calendar(2024).entries
    monthly = [entry for entry in entries if entry.clause == "2.1"]
    assert [entry.date.month for entry in monthly] == list(range(1, 13))
    assert (str(monthly[0].counted_from), str(monthly[0].date)) == ("2023-12-31", "2024-01-03")
    assert [(str(entry.date), entry.task) for entry in entries if entry.clause == "2.2"] == [
        ("2024-03-30", "披露年度报告"),
        ("2024-08-31", "披露中期报告"),
    ]
    quarters = [(f"2024-{end}", "custodian", "within_period") for end in ("03-31", "06-30", "09-30", "12-31")]
    assert brief(entry for entry in entries if entry.clause == "2.3") == [*quarters, ("None", "custodian", "no_date")]
    assert not any(entry.provisional for entry in entries)


def test_a_year_without_published_holidays_is_provisional_until_a_file_supplies_them(tmp_path):
    (tmp_path / "days.txt").write_text("2060-01-01..2060-01-02\n2060-02-02..2060-02-06\n2060-10-01\n")
    with library_of(tmp_path, drafted(REPORTS)) as library:
        assert all(entry.provisional for entry in library.calendar(2060).entries if entry.date)
        supplied = library.calendar(2060, holidays=tmp_path / "days.txt")
    assert not any(entry.provisional for entry in supplied.entries)
    assert supplied.entries[0].date == date(2060, 1, 6)


@pytest.mark.parametrize("on", ["2024-02-30", "soon", "1890-01-01", "9999-12-31"])
def test_a_wrong_date_is_refused(tmp_path, on):
    with pytest.raises(InputError):
        due(tmp_path, REPORTS, "termination", on)


def test_real_agreements_are_dated(tmp_path, real_agreement):
    with library_of(tmp_path, real_agreement("puyin"), real_agreement("hsbc")) as library:
        assert brief(library.due("浦银", "passive_breach", "2024-02-01").entries) == [("2024-02-23", "manager")]
        assert brief(library.due("汇丰", "passive_breach", "2024-02-01").entries) == [("2024-02-23", "manager")]
        state = library.due("汇丰", "passive_breach", "2024-02-01", working_days="state")
        assert brief(state.entries) == [("2024-02-20", "manager")]
        reports = [str(each.date) for each in library.calendar(2024, "浦银").entries if each.clause == "8.7.3.1"]
    assert len(reports) == 12 + 4 + 1 + 1
    assert {"2024-01-08", "2024-01-22", "2024-03-31", "2024-08-31"} <= set(reports)
