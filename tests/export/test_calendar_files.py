import io
from dataclasses import replace

import openpyxl
import pytest
import vobject

from extractor import Library
from extractor.export.calendar_files import calendar_ics, calendar_xlsx
from tests.duty_samples import library_of, samples


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    with library_of(tmp_path_factory.mktemp("calendar"), *samples()) as opened:
        yield opened


def events(schedule, language="zh"):
    return vobject.readOne(calendar_ics(schedule, language).decode(), validate=True).vevent_list


def test_vobject_reads_an_event_for_each_date(library):
    schedule = library.calendar(2024)
    dated, read = [entry for entry in schedule.entries if entry.date], events(schedule)
    assert [event.dtstart.value for event in read] == [entry.date for entry in dated]
    assert len({event.uid.value for event in read}) == len(dated)
    for entry, event in zip(dated, read, strict=True):
        assert entry.deadline.quote in event.description.value
        assert "上海证券交易所" in event.description.value
        assert entry.fund.name in event.summary.value
    assert max(map(len, calendar_ics(schedule).split(b"\r\n"))) <= 75


def test_a_provisional_event_is_tentative_and_keeps_its_id_when_it_moves(library, tmp_path):
    (tmp_path / "days.txt").write_text("2060-02-02..2060-02-13\n2060-10-01\n")
    before = {event.uid.value: event for event in events(library.calendar(2060, "青岚"))}
    after = {event.uid.value: event for event in events(library.calendar(2060, "青岚", holidays=tmp_path / "days.txt"))}
    assert before.keys() == after.keys()
    assert any(before[uid].dtstart.value != after[uid].dtstart.value for uid in before)
    assert {event.status.value for event in before.values()} == {"TENTATIVE"}
    assert {event.status.value for event in after.values()} == {"CONFIRMED"}
    assert {event.sequence.value for event in before.values()} == {"0"}
    assert {event.sequence.value for event in after.values()} == {"1"}


def test_an_agreements_words_stay_text(library):
    schedule = library.calendar(2024, "青岚")
    task = "=1+1;a,b\nEND:VEVENT"
    schedule = replace(schedule, entries=(replace(schedule.entries[0], task=task),))
    (event,) = events(schedule)
    assert task in event.summary.value
    cell = openpyxl.load_workbook(io.BytesIO(calendar_xlsx(schedule)))["日历"]["C2"]
    assert (cell.value, cell.data_type) == (task, "s")


def test_the_workbook_has_real_dates_and_says_how_they_were_counted(library):
    schedule = library.calendar(2024, working_days="state")
    book = openpyxl.load_workbook(io.BytesIO(calendar_xlsx(schedule, "en")))
    dates = [row[0].date() for row in book["Calendar"].iter_rows(min_row=2, values_only=True)]
    assert dates == [entry.date for entry in schedule.entries if entry.date]
    assert book["Without a date"].max_row - 1 == len(schedule.entries) - len(dates)
    assert "State Council" in book["Notes"]["A2"].value


FEES = """某某甲债券型证券投资基金托管协议
基金管理人：某某甲基金管理有限公司
基金托管人：某某乙银行股份有限公司
一、基金财产的保管
凭证由基金托管人保管。
二、基金费用
（一）管理费
基金托管人应按第一条于次月首日起5个工作日内从基金财产中一次性支付。
（二）托管费
基金托管人应按第一条于次月首日起3个工作日内从基金财产中一次性支付。
"""


def exported(library, text, tmp_path):
    """The dates and sequence numbers by id, once `text` is the latest version."""
    (tmp_path / "协议.txt").write_text(text, encoding="utf-8")
    (outcome,) = library.ingest(tmp_path / "协议.txt", workers=0)
    read = events(library.calendar(2024, [outcome.fund]))
    assert len({event.uid.value for event in read}) == len(read) > 0
    return {event.uid.value: (event.dtstart.value, int(event.sequence.value)) for event in read}


@pytest.fixture
def empty(tmp_path):
    with Library(tmp_path / "empty.db") as opened:
        yield opened


def test_an_event_keeps_its_id_when_clauses_and_references_are_renumbered(empty, tmp_path):
    before = exported(empty, FEES, tmp_path)
    renumbered = (
        FEES.replace("二、", "三、").replace("一、", "一、总则\n双方诚实守信。\n二、").replace("第一条", "第二条")
    )
    renumbered = renumbered.replace("（二）", "（三）").replace(
        "（一）管理费\n", "（一）种类\n共两种。\n（二）管理费\n按日计提。"
    )
    after = exported(empty, renumbered, tmp_path)
    assert len(before) == 24
    assert {uid: day for uid, (day, _) in after.items()} == {uid: day for uid, (day, _) in before.items()}


def test_an_amended_period_moves_its_events_under_a_higher_sequence(empty, tmp_path):
    first = exported(empty, FEES, tmp_path)
    assert exported(empty, FEES, tmp_path) == first
    deadline = empty.agreement(1).deadlines[0]
    empty.correct_fact(1, "deadlines", deadline.id, {"amount": 7}, reviewer="某某")
    corrected = exported(empty, FEES, tmp_path)
    amended = exported(empty, FEES.replace("5个工作日", "二十日"), tmp_path)
    for before, after in ((first, corrected), (corrected, amended)):
        assert before.keys() == after.keys()
        moved = [uid for uid in before if before[uid][0] != after[uid][0]]
        assert len(moved) == 12 and all(after[uid][1] > before[uid][1] for uid in moved)


def test_the_same_sentence_twice_and_in_another_fund_has_ids_of_its_own(empty, tmp_path):
    twice = FEES.replace("管理费\n", "").replace("托管费\n", "").replace("3个", "5个")
    one, other = exported(empty, twice, tmp_path), exported(empty, twice.replace("某某甲", "某某丙"), tmp_path)
    assert len(one.keys() | other.keys()) == 48


def test_a_count_from_the_last_trading_day_keeps_its_id_when_that_day_moves(empty, tmp_path):
    exported(empty, FEES.replace("次月首日起5", "每月最后一个交易日后5"), tmp_path)
    (tmp_path / "days.txt").write_text("2024-07-31 closed\n")
    before, after = empty.calendar(2024), empty.calendar(2024, holidays=tmp_path / "days.txt")
    assert {each.counted_from for each in before.entries} != {each.counted_from for each in after.entries}
    assert {event.uid.value for event in events(before)} == {event.uid.value for event in events(after)}


def test_funds_whose_names_differ_only_in_a_sign_have_ids_of_their_own(empty, tmp_path):
    one, other = (exported(empty, FEES.replace("债券型", f"{term}债券型"), tmp_path) for term in ("1-5年", "15年"))
    assert not one.keys() & other.keys()
