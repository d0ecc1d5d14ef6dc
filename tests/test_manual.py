"""Runs every example of the manual, each page in a folder of its own after `tuoguan demo`."""

import re
import shlex
import shutil
import sqlite3
from contextlib import closing

import nbformat
import pytest
from click.testing import CliRunner
from nbclient import NotebookClient

from extractor.cli import main
from tests.generated import ROOT

PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")])
BLOCK = re.compile(r"^```(console|python|sql)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES_WITH_EXAMPLES = [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))]


@pytest.fixture(scope="module")
def after_demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    for name in ("corpus", "docs"):
        shutil.copytree(ROOT / name, folder / name)
    run_command(f"tuoguan demo --db {shlex.quote(str(folder / 'tuoguan.db'))}")
    return folder


def run_command(line):
    command, _, output_file = line.partition(" > ")
    program, *arguments = shlex.split(command, comments=True)
    assert program == "tuoguan", line
    if arguments[0] == "serve":  # It would not end, so only its options are parsed here.
        main.get_command(None, "serve").make_context("serve", arguments[1:])
        return
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    found_an_error = arguments[0] == "check" and result.exit_code == 1 and result.stdout  # Bad input prints none.
    found_a_breach = arguments[0] == "supervise" and result.exit_code == 3
    assert result.exit_code == 0 or found_an_error or found_a_breach, f"{line}\n{result.output}"
    assert result.stdout or not output_file


@pytest.mark.parametrize("page", PAGES_WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_run(page, after_demo, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(after_demo, tmp_path / "page"))
    names = {}
    for language, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            exec(code, names)
        elif language == "sql":
            with closing(sqlite3.connect("tuoguan.db")) as connection:
                assert connection.execute(code).fetchall(), f"no rows:\n{code}"
        else:
            for line in re.findall(r"^\$ (.*)", code.replace("\\\n", " "), re.MULTILINE):
                run_command(line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize(
    ("name", "picture"), [("compare-funds", "image/"), ("duty-graph", "image/"), ("tagging", "text/html")]
)
def test_notebooks_run_and_keep_their_output(name, picture, tmp_path):
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    drawn = [data for output in outputs for kind, data in output.get("data", {}).items() if kind.startswith(picture)]
    assert drawn
    if name == "tagging":
        assert [tag for tag in ("PARTY", "MODAL", "ACTION", "FIGURE") if f">{tag}" not in drawn[0]] == []
    assert not any("missing from" in output.get("text", "") for output in outputs), "a Chinese label has no glyphs"
