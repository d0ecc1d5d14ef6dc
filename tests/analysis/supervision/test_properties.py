"""What must hold for any holdings and any formula, tried on seeded portfolios against the samples' limits."""

import csv
import io
import random
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest

import extractor
from benchmarks.formulas import limits_agreement
from benchmarks.passages import load_passages
from benchmarks.speed.supervising import portfolio_csv
from benchmarks.supervision import DAY, SETS, outcome_of, verdicts
from extractor.export.supervision_files import securities_template
from tests.made_tables import AGREEMENT, HEADINGS, SAMPLE, as_csv, as_xls, as_xlsx, dotted, grid_of, rows_of, undotted

OPTIONS = {"on": DAY, "period": "open", "top_holders": 60}
FRESH = sorted(SETS.glob("*.jsonl"))


@cache
def every_limit():
    """One agreement with the limits of all the samples, and of the labelled sentences."""
    read = [extractor.parse(file) for file in sorted(AGREEMENT.parent.iterdir())]
    read += [limits_agreement(case["text"].lstrip("（(0123456789）)、.")) for case in load_passages(FRESH[0])]
    limits = (limit for agreement in read for limit in agreement.limits)
    numbered = tuple(replace(limit, clause=str(number)) for number, limit in enumerate(limits))
    return replace(extractor.parse(AGREEMENT), limits=numbered, instruments=())


def results(table, **options):
    return {row.clause: row for row in extractor.supervise(every_limit(), (table, "a"), **OPTIONS | options).rows}


def seeded(seed):
    lines = list(csv.reader(io.StringIO(portfolio_csv(12 + seed).decode("utf-8-sig").replace("'", ""))))
    return [dict(zip(HEADINGS, line, strict=True)) for line in lines[1:]]


def outcome(row):
    return row.status, row.measured, row.numerator, row.denominator, {(g.name, g.measured) for g in row.breaches}


@pytest.mark.parametrize("seed", range(25))
def test_less_data_never_gives_another_verdict_or_figure(seed):
    chance, rows = random.Random(seed), seeded(seed)
    # The seeded marks ignore the law's list of illiquid assets, which speaks where marks are missing.
    whole = results(as_csv(grid_of(rows)), switch="illiquid")
    for row in rows:
        for heading in ("发行人", "到期日", "评级", "市场"):
            row[heading] = "" if chance.random() < 0.25 else row[heading]
        row["标记"] = "待填" if chance.random() < 0.25 else row["标记"]
        row["类别"] = "某物" if chance.random() < 0.04 else row["类别"]
    for clause, partial in results(as_csv(grid_of(rows)), switch="illiquid").items():
        known = whole[clause]
        if partial.status in ("met", "breached") and known.status != "not_applicable":
            assert partial.status == known.status, known.quote
        if isinstance(known.measured, Decimal):
            assert partial.measured in (None, known.measured), known.quote
            assert partial.at_least is None or partial.at_least <= known.measured, known.quote
            assert partial.at_most is None or partial.at_most >= known.measured, known.quote


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_rows_and_their_splitting_do_not_count(seed):
    rows = seeded(seed)
    halves = [row | {"市值": str(Decimal(row["市值"]) / 2)} for row in rows * 2]
    random.Random(seed).shuffle(halves)
    one, other = (results(as_csv(grid_of(each))) for each in (rows, halves))
    assert {key: outcome(row) for key, row in one.items()} == {key: outcome(row) for key, row in other.items()}


def assert_same_results(rows, layout, write):
    plain = as_csv(grid_of(rows))
    valued = results(write(layout(rows)), securities=(as_csv(grid_of(rows, without=["市值", "类别"])), "b"))
    expected = results(plain)
    assert {key: outcome(row) for key, row in valued.items()} == {key: outcome(row) for key, row in expected.items()}
    assert sum(row.measured is not None for row in expected.values()) > 80


@pytest.mark.parametrize("write", [as_csv, as_xls, as_xlsx])
@pytest.mark.parametrize("layout", [undotted, dotted])
def test_a_valuation_table_gives_the_results_of_the_plain_one(layout, write):
    assert_same_results(rows_of(SAMPLE), layout, write)


@pytest.mark.parametrize("layout", [undotted, dotted])
@pytest.mark.parametrize("seed", range(4))
def test_so_it_does_for_other_holdings(layout, seed):
    assert_same_results(seeded(seed * 20), layout, as_csv)


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_a_template_that_is_not_filled_in_proves_nothing_more(file_format):
    table = as_csv(undotted(rows_of(SAMPLE)))
    template = securities_template(extractor.supervise(every_limit(), (table, "a"), **OPTIONS), file_format, "zh")
    bare, described = results(table), results(table, securities=(template, "b"))
    assert [(outcome(row), row.needs) for row in described.values()] == [
        (outcome(row), row.needs) for row in bare.values()
    ]


@pytest.fixture
def labelled_portfolio(real_corpus):
    """The portfolio for which the cases were labelled lies beside the real documents."""
    file = real_corpus.parent / "holdings" / "portfolio.csv"
    if not file.exists():
        pytest.skip(f"there is no {file}")
    return file


@pytest.mark.parametrize("layout", [undotted, dotted])
def test_so_it_does_for_the_labelled_portfolio(layout, labelled_portfolio):
    assert_same_results(rows_of(labelled_portfolio), layout, as_xls)


@pytest.mark.parametrize("file", [Path("cases.jsonl"), *FRESH], ids=lambda file: file.stem)
def test_labelled_cases(file, labelled_portfolio):
    cases = load_passages(labelled_portfolio.parent / file)
    outcomes = {case["text"]: outcome_of(list(verdicts(case, labelled_portfolio))) for case in cases}
    assert len(cases) > 20
    assert outcomes == {case["text"]: "abstained" if "miss" in case else "right" for case in cases}
