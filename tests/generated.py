"""Keeps the files that are generated from the code in step with it."""

import os
from pathlib import Path

ROOT = Path(__file__).parent.parent


def assert_current(name, content):
    """Fails if the file has drifted. With TUOGUAN_REGENERATE=1 it writes the file first."""
    file = ROOT / name
    if os.environ.get("TUOGUAN_REGENERATE"):
        file.write_text(content, encoding="utf-8", newline="\n")
    assert file.read_text(encoding="utf-8") == content, f"{name} has drifted: run this test with TUOGUAN_REGENERATE=1"
