import io
import os
import shutil
import subprocess
import zipfile
from functools import cache
from pathlib import Path

import pytest

import extractor


@pytest.fixture(scope="session")
def real_corpus():
    """The folder of real documents and their labels, which are not ours to ship."""
    folder = os.environ.get("TUOGUAN_CORPUS")
    if not folder:
        pytest.skip("set TUOGUAN_CORPUS to the folder of real agreements")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def real_agreement(real_corpus):
    """Parses the real document whose file name holds the given word, once a run."""

    @cache
    def parse(name):
        (file,) = (real_corpus / "documents").glob(f"*{name}*")
        return extractor.parse(file)

    return parse


@pytest.fixture(scope="session")
def unavailable():
    """Skips a test that lacks a program on a developer's machine, and fails it in CI."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def libreoffice(unavailable, tmp_path_factory):
    """Converts files, by default of UTF-8 text, and gives the folder of the results."""
    if not shutil.which("soffice"):
        unavailable("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("libreoffice")

    def convert(files, format, import_filter="Text (encoded):UTF8"):
        command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        command += [f"--infilter={import_filter}"] if import_filter else []
        command += ["--convert-to", format, "--outdir", folder, *files]
        subprocess.run([os.fspath(part) for part in command], check=True, capture_output=True, timeout=300)
        return folder

    return convert


@pytest.fixture(scope="session")
def zipped():
    def pack(files, compression=zipfile.ZIP_DEFLATED):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", compression) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
        return buffer.getvalue()

    return pack
