import json

import pytest
from click.testing import CliRunner

from benchmarks.runs import SAMPLES
from benchmarks.search import SETS, load_queries, main, missed
from tests.duty_samples import library_of


@pytest.fixture(scope="module")
def real_library(real_agreement, real_corpus, tmp_path_factory):
    names = [file.name for file in sorted((real_corpus / "documents").iterdir())]
    with library_of(tmp_path_factory.mktemp("real"), *map(real_agreement, names)) as library:
        yield library


@pytest.mark.parametrize("file", sorted(SETS.glob("*.jsonl")), ids=lambda file: file.stem)
def test_nine_in_ten_queries_have_a_right_clause_among_the_first_five_hits(real_library, file):
    queries = load_queries(file)
    wrong = [each.query for each in missed(real_library, queries)]
    assert len(wrong) <= len(queries) / 10, wrong


def test_a_wrong_clause_is_a_miss(tmp_path):
    rows = [
        {"id": number, "query": "纠纷先商量", "right": {"mixed.txt": [path]}}
        for number, path in enumerate(("18.1", "1"))
    ]
    file = tmp_path / "two.jsonl"
    file.write_text("\n".join(map(json.dumps, rows)), encoding="utf-8")
    output = CliRunner().invoke(main, [str(SAMPLES), "--queries", str(file), "--errors"]).output
    assert output == "two 1: 纠纷先商量\ntwo: 1 of 2 right among 5 documents, and 1 among its own\n"
