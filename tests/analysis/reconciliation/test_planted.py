"""Edits planted in either document are all shown as differences, and real prospectuses give the known ones."""

import random
from functools import cache

import pytest

import extractor
from benchmarks.runs import SAMPLES
from extractor.api.parsing import documents_in_file
from tests.planted_differences import KINDS, differences, is_found, possible_edits


@cache
def sample_pair():
    contract = extractor.parse(SAMPLES / "contracts" / "mixed.txt", kind="fund_contract")
    return extractor.parse(SAMPLES / "documents" / "mixed.txt"), contract


@pytest.fixture(scope="module")
def real_pair(real_corpus):
    return cache(lambda code: documents_in_file(real_corpus / "documents" / f"prospectus-{code}.pdf"))


def missed(pair, side, kind, most):
    edits = [each for each in dict.fromkeys(possible_edits(pair[side], pair[1 - side])) if each.kind == kind]
    assert edits
    known = differences(*pair)
    chosen = random.Random(f"{kind} {side}").sample(edits, min(most, len(edits)))
    return [edit for edit in chosen if not is_found(edit, pair, side, known)]


@pytest.mark.parametrize("side", [0, 1], ids=["agreement", "contract"])
@pytest.mark.parametrize("kind", KINDS)
def test_in_the_samples(kind, side):
    assert missed(sample_pair(), side, kind, most=5) == []


@pytest.mark.parametrize("side", [0, 1], ids=["summary", "prospectus"])
@pytest.mark.parametrize("kind", [each for each in KINDS if each != "fee"])
def test_in_a_real_prospectus(real_pair, kind, side):
    assert missed(real_pair("513110"), side, kind, most=2) == []


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("159607", set()),
        ("513110", set()),
        ("513300", {("single_fund_share", "narrower_scope")}),
        ("513100", {("single_fund_share", "only_other"), ("deposit_term", "only_agreement")}),
        (
            "159941",
            {(each, "only_other") for each in ("collateral_cover", "counterparty_exposure", "lent_or_repo_total")},
        ),
    ],
)
def test_the_limits_that_differ_in_real_prospectuses(real_pair, code, expected):
    result = extractor.reconcile(*real_pair(code))
    rows = (*result.rows, *result.unsettled)
    assert {(row.concept, row.status) for row in rows if row.kind == "limit" and row.status != "same"} == expected
