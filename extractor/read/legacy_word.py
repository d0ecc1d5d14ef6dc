"""Reads DOC and RTF by having LibreOffice, where it is installed, save them as DOCX."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from extractor.errors import DocumentError
from extractor.read.source import Source
from extractor.read.word import read_docx

_TIMEOUT_SECONDS = 120
_USUAL_PLACES = (
    "soffice",
    "libreoffice",
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    r"C:\Program Files\LibreOffice\program\soffice.exe",
)
# A draft must not run macros, nor fetch the pictures and sections that it links to.
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop>
<prop oor:name="DisableMacrosExecution"><value>true</value></prop>
</item>
</oor:items>"""


def read_legacy_word(data: bytes, file_name: str) -> Source:
    format = "rtf" if data.startswith(b"{") else "doc"
    if format == "doc":
        _check_is_word(data, file_name)
    program = next(filter(None, map(shutil.which, _USUAL_PLACES)), None)
    if program is None:
        raise DocumentError(
            file_name,
            f"reading {format.upper()} needs LibreOffice; install it, or save the file as .docx in Word or WPS",
            f"读取 {format.upper()} 需要 LibreOffice；请安装，或用 Word、WPS 打开后另存为 .docx",
        )
    with tempfile.TemporaryDirectory(prefix="tuoguan-", ignore_cleanup_errors=True) as folder:
        original = Path(folder, f"document.{format}")
        original.write_bytes(data)
        _convert(program, original)
        if not original.with_suffix(".docx").exists():
            raise DocumentError(
                file_name,
                "LibreOffice could not open it (it may be damaged or have a password); save it as .docx in Word or WPS",
                "LibreOffice 无法打开该文件（可能已损坏或有密码）；请用 Word、WPS 另存为 .docx",
            )
        source = read_docx(original.with_suffix(".docx").read_bytes(), file_name)
    source.format = format
    return source


def _check_is_word(data: bytes, file_name: str) -> None:
    """Older Office files share one container, and differ in the names of its streams."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise DocumentError(
            file_name, "the file has a password; save a copy without one", "文件有密码，请另存一份不带密码的副本"
        )
    if "WordDocument".encode("utf-16-le") not in data:
        raise DocumentError(
            file_name, "this is an Office file, but no Word document", "这是 Office 文件，但不是 Word 文档"
        )


def _convert(program: str, original: Path) -> None:
    # A profile of its own, or a second LibreOffice hands the job to the first and does nothing.
    profile = original.with_name("profile")
    (profile / "user").mkdir(parents=True)
    (profile / "user" / "registrymodifications.xcu").write_text(_SETTINGS, encoding="utf-8")
    # Named, so that a damaged file is refused and not opened as plain text.
    import_filter = "Rich Text Format" if original.suffix == ".rtf" else "MS Word 97"
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", f"--infilter={import_filter}"]
    command += ["--convert-to", "docx", "--outdir", str(original.parent), str(original)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True) as process:
        try:
            process.wait(_TIMEOUT_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        finally:
            if process.poll() is None:
                _stop(process)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        # soffice is a launcher, whose child would outlive it.
        os.killpg(process.pid, signal.SIGKILL)
