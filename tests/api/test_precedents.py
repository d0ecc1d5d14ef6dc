"""Which precedents a fund has: by default, as given, and as remembered."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.analysis.precedents.shortlist import MOST_COMPARED
from extractor.api.parsing import parse_bytes
from extractor.cli import main
from extractor.errors import InputError
from tests.stored_samples import agreement_text

RARE = "台风期间双方改用备用机房联络。\n"


def store(library, text, *, draft=False):
    (outcome,) = library.ingest_bytes("协议.txt", text.encode(), draft=draft, workers=0)
    return outcome.fund


@pytest.fixture
def library(tmp_path, monkeypatch):
    """1 has a draft, 2 is signed with its custodian, 3 with another, and 4 is only a draft."""
    monkeypatch.chdir(tmp_path)
    Path("范本.txt").write_text(agreement_text(9, "0.08") + RARE, encoding="utf-8")
    with Library() as library:
        store(library, agreement_text(1))
        store(library, agreement_text(2, "0.06"))
        store(library, agreement_text(3, "0.08").replace("某某银行", "某乙银行"))
        store(library, agreement_text(4, "0.08"), draft=True)
        store(library, agreement_text(1, "0.08"), draft=True)
        yield library


def chosen(report):
    return report.choice, [each.fund.ref if each.fund else each.title for each in report.precedents]


def test_by_default_a_draft_is_held_against_what_was_signed_with_its_custodian(library):
    report = library.precedents(1)
    assert chosen(report) == ("custodian", ["1@1", "2@1"])
    assert [(each.clause, each.status, each.precedent.fund_id) for each in report.to_read] == [("3", "changed", 1)]


def test_a_signed_text_is_not_its_own_precedent(library):
    assert chosen(library.precedents("1@1")) == ("custodian", ["2@1"])
    assert library.precedents(3).precedents == ()
    library.put_in_force("1@2", "2026-01-05")
    assert chosen(library.precedents(1)) == ("custodian", ["1@1", "2@1"])
    with pytest.raises(InputError, match="own precedent"):
        library.precedents(2, against=2)


def test_a_file_finds_its_custodian_and_its_fund(library):
    Path("稿.txt").write_text(agreement_text(1, "0.06"), encoding="utf-8")
    report = library.precedents(Path("稿.txt"))
    assert (chosen(report), report.to_read) == (("custodian", ["1@1", "2@1"]), ())


def test_a_remembered_file_outlives_itself(library):
    given = library.precedents(1, [Path("范本.txt"), 3])
    library.remember_precedents(1, [Path("范本.txt"), 3])
    Path("范本.txt").unlink()
    report = library.precedents(1)
    assert chosen(report) == ("remembered", ["范本.txt", "3@1"])
    assert (report.sentences, report.lacking) == (given.sentences, given.lacking)
    assert [each.precedent.quote for each in report.lacking] == [RARE.strip()]
    library.remember_precedents(1, None)
    assert library.precedents(1).choice == "custodian"


def test_a_choice_is_remembered_only_for_the_custody_agreement(library):
    text = parse_bytes(agreement_text(2).encode(), "合同.txt")
    contract = library.add(replace(text, document=replace(text.document, kind="fund_contract", signature="某某"))).fund
    with pytest.raises(InputError, match="only for a custody agreement"):
        library.remember_precedents(contract, 1)


def test_the_choice_follows_merge_split_and_remove(library):
    library.remember_precedents(4, [3, "1@1"])
    library.merge(2, 4)
    assert chosen(library.precedents(2)) == ("remembered", ["3@1", "1@1"])
    parted = library.split(2, [2])
    assert library.remembered_precedents(parted) == library.remembered_precedents(2) != []
    library.remove(3)
    library.remove(parted.id)
    assert library.connection.execute("SELECT fund_id, agreement_id FROM precedents").fetchall() == [(2, 1)]


def test_of_many_precedents_the_one_with_a_rare_sentence_is_compared(library):
    store(library, agreement_text(10) + RARE)
    for number in range(11, 13 + MOST_COMPARED):
        store(library, agreement_text(number))
    report = library.precedents(store(library, agreement_text(1) + RARE, draft=True))
    assert (report.compared, len(report.precedents), report.to_read) == (MOST_COMPARED, MOST_COMPARED + 5, ())
    assert f"最接近的{MOST_COMPARED}份" in report.notes[0]


def run(*arguments):
    return CliRunner().invoke(main, ["precedents", *arguments])


def test_the_command_shows_only_what_is_new(library):
    shown = run("某某1号").stdout
    assert "[-0.05%-]{+0.08%+}" in shown
    assert "北京仲裁委员会" not in shown
    assert "北京仲裁委员会" in run("某某1号", "--all").stdout
    assert "nothing was compared" in run("3", "--lang", "en").stdout


def test_the_command_remembers(library):
    assert RARE.strip() in run("1", "--against", "范本.txt", "--remember").stdout
    assert json.loads(run("1", "--json").stdout)["precedents"][0]["title"] == "范本.txt"
    assert json.loads(run("1", "--remember", "--json").stdout)["choice"] == "custodian"
    assert "ingest the file first" in run("范本.txt", "--remember").stderr


def test_files_need_no_library(library):
    assert "未见先例0句" in run("范本.txt", "--against", "范本.txt", "--db", "none.db").stdout
    assert "none.txt" in run("1", "--against", "none.txt").stderr
