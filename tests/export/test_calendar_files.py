import io
from dataclasses import replace

import openpyxl
import pytest
import vobject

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
