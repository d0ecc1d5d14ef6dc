"""The command. Where another address is named, nothing listens on it: the server is a stand-in."""

import socket
from contextlib import closing

import httpx
import pytest
from click.testing import CliRunner
from datasette.cli import cli as datasette_cli

from extractor.cli import main
from extractor.web import server
from tests.web.browser import serving
from tests.web.client import Client


@pytest.fixture
def serve(monkeypatch):
    """Runs `tuoguan serve` up to the point where it would answer, and gives its result and its Datasette."""
    listen, started = server.listen, []

    async def run(datasette, _listener, when_ready):
        await datasette.invoke_startup()
        when_ready()
        started.append(datasette)

    monkeypatch.setattr(server, "listen", lambda _host, port: listen("127.0.0.1", port))
    monkeypatch.setattr(server, "run", run)
    monkeypatch.setattr(server, "show_tracebacks", lambda _wanted: None)
    return lambda *words: (CliRunner().invoke(main, ["serve", "--port", "0", *map(str, words)]), *started)


def test_it_listens_on_loopback_and_needs_no_sign_in(db, serve):
    result, datasette = serve("--db", db, "--lang", "en")
    assert result.stdout.startswith("Workbench: http://127.0.0.1:") and result.stderr == ""
    assert "auth-token" not in result.stdout
    with closing(Client(datasette)) as client:
        assert "只读" not in client.text("library")


def test_on_another_address_it_warns_and_even_this_machine_must_sign_in(db, serve):
    result, datasette = serve("--db", db, "--host", "192.0.2.1")
    assert "can read the whole library" in result.stderr and "均可阅读整个协议库" in result.stderr
    with closing(Client(datasette)) as client:
        assert "只读" in client.text("library")
        client.get(result.stdout[result.stdout.index("/-/auth-token") :].strip())
        assert "只读" not in client.text("library")


@pytest.mark.parametrize(("host", "warns"), [("192.0.2.1", True), ("127.0.0.1", False)])
def test_plain_datasette_warns_too(db, monkeypatch, host, warns):
    monkeypatch.setattr("uvicorn.run", lambda *_arguments, **_options: None)
    result = CliRunner().invoke(datasette_cli, [str(db), "--host", host])
    assert (result.exit_code, "can read the whole library" in result.stderr) == (0, warns)


def test_a_port_in_use_is_one_line_and_makes_no_library(tmp_path, serve):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        (result,) = serve("--db", tmp_path / "new.db", "--port", port)
    assert result.exit_code == 1 and result.stderr.count("\n") == 1 and f"port {port}" in result.stderr
    assert not (tmp_path / "new.db").exists()


@pytest.mark.parametrize("option", ["--db", "--playbook", "--holidays"])
def test_a_wrong_file_is_one_line_before_anything_is_served(db, tmp_path, serve, option):
    wrong = tmp_path / "notes.txt"
    wrong.write_text("neither a library nor rules nor days")
    (result,) = serve("--db", db, option, wrong)
    assert result.exit_code == 1 and result.stderr.count("\n") == 1 and "notes.txt" in result.stderr


def test_a_path_that_datasette_would_misread_is_refused(tmp_path, serve):
    (result,) = serve("--db", tmp_path / "no#1.db")
    assert result.exit_code == 1 and "rename" in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_an_address_that_nothing_answers_is_not_found_and_prints_nothing(db):
    with serving(db) as address:
        assert httpx.get(f"{address}/tuoguan/-/funds/1/no/such/page", trust_env=False).status_code == 404
