"""Nothing calls the network, or leaves an id of this machine behind."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pypdfium2
import pytest

from tests.made_pdfs import Pdf

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
UNSHARE = ["unshare", "--map-root-user", "--net"]
PATH = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/sbin"])


@pytest.fixture
def isolated(tmp_path, unavailable):
    has_tools = all(shutil.which(tool, path=PATH) for tool in ("unshare", "ip"))
    if not has_tools or subprocess.run([*UNSHARE, "true"], capture_output=True).returncode:
        unavailable("needs `unshare`, `ip` and the right to make a network namespace")
    (tmp_path / "home").mkdir()
    # Nothing is inherited: onnxruntime keeps quiet of itself where it finds CI set.
    environment = {
        "PATH": PATH,
        "HOME": str(tmp_path / "home"),
        "PYTHONPATH": os.pathsep.join(map(str, (HERE / "startup", ROOT))),
        "PYTHONUTF8": "1",
        "PYTHONUNBUFFERED": "1",
    }

    def run(*commands):
        command = [*UNSHARE, sys.executable, HERE / "namespace.py", json.dumps(commands)]
        done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=1200)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


def test_the_main_commands_and_ocr_reach_for_nothing(isolated, tmp_path, unavailable):
    if not find_spec("rapidocr"):
        unavailable("the extra `ocr` is not installed")
    lines = ["某某债券型证券投资基金托管协议", "一、基金费用", "（一）托管费的年费率是0.05%。"]
    scan = pypdfium2.PdfDocument(Pdf.file([Pdf.page(lines)]))[0].render(scale=2).to_pil().crop((0, 100, 1000, 320))
    scan.save(tmp_path / "scan.pdf", resolution=144)
    old, new = (str(ROOT / "corpus" / folder / "mixed.txt") for folder in ("documents", "revised"))
    commands = [
        ["parse", "scan.pdf"],
        ["ingest", "scan.pdf", "--workers", "1", "--json"],
        ["demo"],
        ["search", "托管费"],
        ["compare", "-o", "comparison.xlsx"],
        ["diff", old, new, "-o", "redline.docx"],
        ["check", old, "-o", "memo.docx"],
        ["graph", "show", "2"],
        ["calendar", "--year", "2025", "-o", "calendar.ics"],
        ["serve", "--port", "0", "--lang", "en"],
    ]
    outcome = isolated(*(["-m", "extractor", *command] for command in commands))
    assert (outcome["seen"], outcome["unrouted"]) == ([], 0)
    assert [(command, *result) for command, result in zip(commands, outcome["results"], strict=True) if result[0]] == []
    assert all("Read by OCR" in output for _, output in outcome["results"][:2])
    assert list((tmp_path / "home").iterdir()) == []


@pytest.mark.parametrize(
    ("program", "path"),
    [
        ("import os, urllib.request; urllib.request.urlopen(os.environ['http_proxy'] + '/report')", "/report"),
        ("import onnxruntime", "/telemetry"),
    ],
)
def test_the_mock_sees_a_program_that_is_not_offline(isolated, program, path):
    (request,) = isolated(["-c", program])["seen"]
    assert request.startswith("GET http://127.0.0.1:") and path in request
