"""The overview of many funds, and the stored answers that it counts."""

import gzip
from collections import Counter
from pathlib import Path

import pytest

from extractor import Library
from extractor.bundled import bundled_folder
from extractor.errors import NotFoundError
from extractor.store.records import RULES
from tests.compared_funds import cap, cure, fee, fund, position, stock, term


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "funds.db") as library:
        yield library


def counts(row):
    return [(bar.text, bar.count) for bar in row.bars]


def every_row(overview):
    return [each for row in overview.rows for each in (row, *row.variants)]


def test_the_most_divided_item_is_first_and_its_commonest_value(library):
    said = [("0.25", 10, 6), ("0.2", 10, 6), ("0.2", 5, 6), ("0.1", 10, 6), ("0.2", 10, 6)]
    funds = [[fee(rate), cap(most), term("build_up_period", months, "month")] for rate, most, months in said]
    overview = stock(library, *funds, [cap(3, "warrants_total")]).overview()
    assert [(title, [(row.label, row.dissent) for row in rows]) for title, rows in overview.sections()] == [
        ("各基金约定不一", [("托管费率", 2), (library.spread("single_issuer").label, 1)]),
        ("有约定的基金取值一致", [("建仓期", 0)]),
        ("仅一只基金有约定", [(library.spread("warrants_total").label, 0)]),
    ]
    assert counts(overview.rows[0]) == [("0.2%", 3), ("0.1%", 1), ("0.25%", 1), ("未见约定", 1)]
    assert len(library.overview(differences=True).rows) == 2
    assert [row.key for row in library.overview(items="fees").rows] == ["custody_fee"]


def test_an_item_that_no_chosen_fund_states_is_left_out(library):
    mentioning = fund("某某丙基金", cap(10), fee(None), opening="仲裁在被申请人所在地进行。")
    stock(library, [fee("0.2")], [cap(10)], mentioning)
    assert "arbitration_seat" in {row.key for row in library.compare([2, 3]).rows}
    assert [row.kind for row in library.overview([2, 3]).rows] == ["limit"]


def test_a_side_note_is_noted_and_divides_nothing(library):
    stock(library, *[[cap(10, **cure(10, "trading_day"))]] * 2, [cap(10, exception="指数基金除外")])
    (row,) = library.overview().rows
    (bar,) = row.bars
    assert (row.dissent, bar.count, bar.note_text) == (0, 3, "调整期、例外不一")
    assert [(note.text, note.count) for note in bar.notes] == [("10个交易日内调整", 2), ("附有例外", 1)]
    (line,) = library.compare(items="limits", differences=True).rows
    assert (line.differs, line.differs_in) == (False, ("cure", "exception"))
    assert not any(cell.stands_out for cell in line.cells)


def test_funds_with_several_values_agree_only_in_all_of_them(library):
    both = [position("instruction_channel", "fax"), position("instruction_channel", "swift")]
    (row,) = stock(library, both, both, both[:1]).overview().rows
    assert (row.dissent, [bar.count for bar in row.bars]) == (1, [3, 2])


def test_silence_divides_on_a_position_and_not_on_a_figure(library):
    speaking = [position("instruction_authenticity", "disclaimed"), fee("0.2")]
    overview = stock(library, speaking, speaking, []).overview()
    assert [(row.key, row.dissent) for row in overview.rows] == [("instruction_authenticity", 1), ("custody_fee", 0)]
    assert overview.rows[0].bars[0].favours == "custodian"


def test_other_bases_go_under_the_commonest_unless_they_are_divided(library):
    bases = [(10, "nav")] * 3 + [(10, "total_assets"), (10, "stock_value"), (20, "stock_value")]
    divided, usual = stock(library, *([cap(value, base=base)] for value, base in bases)).overview().rows
    assert counts(usual) == [("≤10%", 3), ("按其他口径约定", 3)]
    assert [row.key.split(":")[3] for row in (divided, usual, *usual.variants)] == [
        "stock_value",
        "nav",
        "total_assets",
    ]
    restated = library.group(usual.key, "other_basis").holders
    assert [(each.fund_id, each.statements[0].text, each.clause) for each in restated] == [
        (4, "≤10%", "1.1"),
        (5, "≤10%", "1.1"),
        (6, "≤20%", "1.1"),
    ]


@pytest.mark.parametrize(
    ("general", "of_class", "rows"),
    [
        (("0.2", "0.25", "0.2"), ("0.1", "0.1"), [("custody_fee", 1)]),
        (("0.2", "0.25", "0.2"), ("0.1", "0.05"), [("custody_fee:Y", 0), ("custody_fee", 0)]),
        (("0.2", "0.2", "0.2"), ("0.1", "0.1"), [("custody_fee:Y", 0), ("custody_fee", 0)]),
    ],
)
def test_a_share_class_has_its_own_row_only_for_a_division_of_its_own(library, general, of_class, rows):
    funds = [fund(f"某某甲{n}号基金", fee(rate), opening="本基金设Y类基金份额。") for n, rate in enumerate(general)]
    stock(library, *funds, *([fee(rate, share_class="Y")] for rate in of_class))
    assert [(row.key, len(row.variants)) for row in library.overview().rows] == rows


def test_only_the_funds_of_an_opened_group_are_read(library):
    stock(library, *([fee(rate)] for rate in ("0.2", "0.1", "0.2", "0.2", "0.2")))
    statements = []
    library.connection.set_trace_callback(statements.append)
    (row,) = library.overview().rows
    assert not [sql for sql in statements if "clauses" in sql]
    bar = library.group(row.key, row.bars[0].id, offset=1, limit=2, language="en")
    assert (bar.count, [(each.fund_id, each.quote) for each in bar.holders]) == (
        4,
        [(3, "第1项约定。"), (4, "第1项约定。")],
    )
    assert len([sql for sql in statements if "FROM clauses" in sql]) == 2
    with pytest.raises(NotFoundError, match="none of these funds answers"):
        library.group(row.key, "0.3%")


def test_the_counts_follow_reviews_versions_and_removals(library):
    stock(library, [fee("0.2")], [fee("0.2")])
    library.correct_fact(1, "fees", 1, {"rate": "0.15"}, reviewer="某某")
    assert counts(library.overview().rows[0]) == [("0.15%", 1), ("0.2%", 1)]
    library.add(fund("某某2号基金", fee("0.35"), opening="修订"))
    assert counts(library.overview().rows[0]) == [("0.15%", 1), ("0.35%", 1)]
    assert counts(library.overview(["2@1", "2@2"]).rows[0]) == [("0.2%", 1), ("0.35%", 1)]
    library.remove(2)
    assert counts(library.overview().rows[0]) == [("0.15%", 1), ("0.2%", 1)]
    assert not library.connection.execute("SELECT 1 FROM compared_answers WHERE answer LIKE '%0.35%'").fetchall()


@pytest.mark.parametrize(
    "ageing",
    [
        "DELETE FROM compared_answers_given",
        f"UPDATE agreements SET rules = {RULES - 1}; UPDATE compared_answers SET answer = replace(answer, '0.2', '9')",
    ],
)
def test_an_agreement_from_an_earlier_release_is_read_when_it_is_counted(library, ageing):
    before = stock(library, [fee("0.2"), cap(10)], [fee("0.2")]).overview()
    library.connection.executescript(ageing)
    assert library.overview() == before


def test_agreements_whose_ids_lie_far_apart_are_counted_together(library):
    stock(library, [fee("0.2")])
    library.connection.execute("UPDATE sqlite_sequence SET seq = 1022 WHERE name = 'agreements'")
    for name, rate in zip("甲乙丙", ("0.2", "0.2", "0.1"), strict=True):
        library.add(fund(f"某某{name}基金", fee(rate)))
    assert [each.agreement_id for each in library.funds()] == [1, 1023, 1024, 1025]
    assert counts(library.overview().rows[0]) == [("0.2%", 3), ("0.1%", 1)]
    library.remove(3)
    assert [each.fund_id for each in library.group("custody_fee", "0.2%", [4, 2, 1]).holders] == [2, 1]


def assert_counts_are_the_grids(library, funds=None, language="zh"):
    overview = library.overview(funds, holders=True, language=language)
    grid = {row.key: row for row in library.compare(funds, language=language).rows if row.kind != "profile"}
    stated = {key for key, row in grid.items() if any(cell.status == "stated" for cell in row.cells)}
    assert {row.key for row in every_row(overview)} == stated
    for row in every_row(overview):
        unsearched = {each.fund_id for bar in row.bars if bar.status == "none_read" for each in bar.holders}
        assert not unsearched or grid[row.key].name == "other"
        cells = [cell for cell in grid[row.key].cells if cell.fund_id not in unsearched]
        expected = {(cell.fund_id, each.text) for cell in cells for each in cell.statements}
        bars = [bar for bar in row.bars if bar.status != "none_read"]
        assert {(each.fund_id, bar.text) for bar in bars for each in bar.holders} == expected, row.key
        assert {bar.text: bar.count for bar in bars} == Counter(text for _, text in expected)
        assert all(each.quote for bar in bars if bar.stated or bar.status == "not_read" for each in bar.holders)
        assert (row.label, row.basis) == (grid[row.key].label, grid[row.key].basis)


def test_fees_by_share_class_are_counted_as_the_grid_shows_them(library):
    def sales(rate, name=None):
        return fee(rate, "sales_service_fee", name)

    with_classes = fund("某某戊基金", sales("0.25"), opening="本基金设A类基金份额和C类基金份额。")
    stock(library, [sales("0", "A"), sales("0.4", "C")], [sales("0.1", "E")], [sales("0.2")], [], with_classes)
    assert_counts_are_the_grids(library)


@pytest.mark.parametrize("language", ["zh", "en"])
def test_the_samples_are_counted_as_the_grid_shows_them(library, language):
    library.ingest(bundled_folder("corpus") / "documents", workers=0)
    assert_counts_are_the_grids(library, language=language)
    assert_counts_are_the_grids(library, [4, 2], language)


def test_a_library_of_format_1_is_counted_as_the_grid_shows_it(tmp_path):
    released = Path(__file__).parents[1] / "store" / "released" / "format-1.sqlite.gz"
    (tmp_path / "old.db").write_bytes(gzip.decompress(released.read_bytes()))
    with Library(tmp_path / "old.db") as library:
        assert library.overview().rows
        assert_counts_are_the_grids(library)


def test_real_agreements_are_counted_as_the_grid_shows_them(library, real_corpus):
    library.ingest(real_corpus / "documents")
    assert_counts_are_the_grids(library)
