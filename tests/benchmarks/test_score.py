import json
import shutil

import pytest
from click.testing import CliRunner

from benchmarks.runs import SAMPLES, load_run
from benchmarks.score import main


@pytest.fixture
def folder(tmp_path):
    """A user's own folder, with one agreement and one right and one wrong label."""
    (tmp_path / "documents").mkdir()
    (tmp_path / "labels").mkdir()
    shutil.copy(SAMPLES / "documents" / "mixed.txt", tmp_path / "documents" / "mine.txt")
    terms = [{"key": "management_fee", "value": value, "unit": "percent"} for value in (1.2, 9)]
    labels = {"document": "mine.txt", "profile": {}, "limits": [], "terms": terms, "deadlines": [], "sentences": []}
    (tmp_path / "labels" / "mine.json").write_text(json.dumps(labels), encoding="utf-8")
    return tmp_path


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_scores_a_folder_of_ones_own(folder):
    terms = json.loads(run("--corpus", folder, "--json").stdout)["terms"]
    assert (terms["labels"], terms["recall"]) == (2, 0.5)


def test_lists_errors(folder):
    lines = run("--corpus", folder, "--errors").stdout.splitlines()
    assert "terms missed mine management_fee 9.0 percent" in lines
    assert "terms extra mine custody_fee 0.2 percent" in lines


def test_scores_and_saves_the_samples_named(tmp_path):
    assert run("bond", "--save", tmp_path / "run.json").stdout.startswith("1 documents")
    saved = load_run(tmp_path / "run.json")
    assert list(saved) == ["bond"]
    assert saved["bond"]["profile"]["manager"] == "松涧基金管理有限公司"


def test_a_refused_document_is_named_and_scores_nothing(folder):
    (folder / "documents" / "mine.txt").unlink()
    result = run("--corpus", folder, "--json")
    assert "mine.txt" in result.stderr
    assert json.loads(result.stdout)["terms"]["recall"] == 0


@pytest.mark.parametrize(
    ("content", "cause"), [(b"{", "is not JSON"), (b"\xff", "UTF-8"), (b'{"document": "mine.txt"}', "required")]
)
def test_a_bad_label_file_gets_one_line(folder, content, cause):
    (folder / "labels" / "mine.json").write_bytes(content)
    result = run("--corpus", folder)
    (line,) = result.stderr.splitlines()
    assert result.exit_code == 1
    assert "mine.json" in line
    assert cause in line


def test_a_folder_without_labels_is_refused(tmp_path):
    result = run("--corpus", tmp_path)
    assert result.exit_code == 1
    assert "no labels" in result.stderr
