import io
from datetime import date

import docx
import openpyxl
import pytest

from extractor import Library
from extractor.export.memo_docx import memo_docx
from extractor.export.memo_xlsx import memo_xlsx
from tests.stored_samples import TEXTS, agreement, limit

DAY = date(2026, 6, 30)
QUOTE = "=1+1<b>&单只证券\x0b至多占净资产的12%；"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    facts = [limit("12%", 12), limit("5%", 5, "cash_floor", comparator=">=")]
    with Library(tmp_path_factory.mktemp("memo") / "library.db") as library:
        library.add(agreement(texts=TEXTS | {"1.1": f"{QUOTE}现金至少留5%。"}, facts=facts))
        note = library.check(1, as_of=DAY).findings[-1]
        library.dismiss_finding(1, note.key, reviewer="某某", note="见基金合同")
        return library.check(1, as_of=DAY)


def check_wording(text, report, language):
    assert report.notice_in(language) in text
    assert "2026-06-30" in text
    assert "见基金合同" in text
    for outcome in (*report.findings, *report.dismissed, *report.met):
        assert outcome.message_in(language) in text
        assert outcome.source_in(language) in text


@pytest.mark.parametrize("language", ["zh", "en"])
def test_the_word_memo(report, language):
    document = docx.Document(io.BytesIO(memo_docx(report, language)))
    cells = [cell for table in document.tables for row in table.rows for cell in row.cells]
    check_wording("\n".join(each.text for each in (*document.paragraphs, *cells)), report, language)
    (quote,) = [cell.paragraphs[0] for cell in cells if cell.text == QUOTE.replace("\x0b", " ")]
    assert [run.text for run in quote.runs if run.font.highlight_color] == ["12%"]


@pytest.mark.parametrize("language", ["zh", "en"])
def test_the_workbook(report, language):
    book = openpyxl.load_workbook(io.BytesIO(memo_xlsx(report, language)))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    check_wording("\n".join(str(cell.value) for cell in cells), report, language)
    assert [cell.data_type for cell in cells if str(cell.value).startswith("=1+1")] == ["s"]
    assert book.worksheets[1].max_row == 1 + len(report.findings)
