"""Installs tuoguan as its users do, into clean environments outside the checkout, and runs its main commands.

The wheel goes in with every dependency at its declared lower bound, and the git URL with the newest.
"""

import json
import socket
import subprocess
import sys
import tempfile
import time
import tomllib
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def run(*command: str | Path, folder: Path, expected_exit: int = 0) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != expected_exit:
        sys.exit(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"The installed package failed: {what}")


def served_page(tuoguan: Path, folder: Path) -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen([tuoguan, "serve", "--port", str(port)], cwd=folder, stdout=subprocess.DEVNULL) as server:
        try:
            for _ in range(120):
                try:
                    with direct.open(f"http://127.0.0.1:{port}/", timeout=30) as response:
                        return str(response.read().decode())
                except OSError:
                    time.sleep(0.5)
            return ""
        finally:
            server.terminate()


def try_out(folder: Path, *requirements: str) -> None:
    venv.create(folder / "env", with_pip=True)
    python, tuoguan = folder / "env/bin/python", folder / "env/bin/tuoguan"
    run(python, "-m", "pip", "install", "--quiet", *requirements, folder=folder)
    package = Path(run(python, "-c", "import extractor; print(extractor.__path__[0])", folder=folder).strip())
    require(package.is_relative_to(folder) and (package / "py.typed").exists(), "it ships its types")
    require(PROJECT["version"] in run(tuoguan, "--version", folder=folder), "--version")
    require("托管费率" in run(tuoguan, "demo", folder=folder), "demo")
    run(tuoguan, "ingest", package / "corpus/revised", folder=folder)
    funds = json.loads(run(tuoguan, "list", "--json", folder=folder))
    require(sorted(fund["version"] for fund in funds) == [1, 1, 1, 1, 2], "ingest")
    faulty = package / "corpus/documents/bond.txt"
    findings = json.loads(run(tuoguan, "check", faulty, "--json", folder=folder, expected_exit=1))
    require(any(finding["severity"] == "error" for finding in findings), "check")
    run(tuoguan, "ingest", package / "corpus/contracts", folder=folder)
    rows = json.loads(run(tuoguan, "reconcile", "青岚", "--json", folder=folder))["rows"]
    require(any(row["status"] == "differs" for row in rows), "reconcile")
    require(bool(json.loads(run(tuoguan, "queue", "青岚", "--json", folder=folder))["points"]), "queue")
    run(tuoguan, "annotate", "青岚", "-o", "reply.docx", folder=folder)
    holdings = package / "corpus/holdings/mixed.csv"
    require("超限" in run(tuoguan, "supervise", "青岚", holdings, folder=folder, expected_exit=3), "supervise")
    require(funds[0]["name"] in served_page(tuoguan, folder), "serve")


def main() -> None:
    lowest = [dependency.partition(",")[0].replace(">=", "==") for dependency in PROJECT["dependencies"]]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT, folder=folder)
        (wheel,) = folder.glob("*.whl")
        for name, requirements in (("wheel", [str(wheel), *lowest]), ("git", [f"git+{ROOT.as_uri()}"])):
            (folder / name).mkdir()
            try_out(folder / name, *requirements)
            print(f"Installed from the {name}: its main commands work.")


if __name__ == "__main__":
    main()
