"""Has LibreOffice, where it is installed, save DOC, WPS, RTF and ODT as DOCX."""

import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

from extractor.errors import DocumentError
from extractor.read import archive
from extractor.read.kinds import COMPOUND_FILE, RICH_TEXT
from extractor.read.limits import check_markup_size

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
<item oor:path="/org.openoffice.Office.Writer/Content/Update">
<prop oor:name="Link"><value>2</value></prop>
</item>
</oor:items>"""
# Named, so that a damaged file is refused and not opened as plain text.
_IMPORT_FILTERS = {
    "doc": "MS Word 97",
    "rtf": "Rich Text Format",
    "odt": "writer8",
    "fodt": "OpenDocument Text Flat XML",
}
_SECTOR_SIZE = 512
_WORD_HEADER = b"\xec\xa5"
_FLAGS_OFFSET, _IS_ENCRYPTED = 11, 0x01
_PASSWORD = "the file has a password; save a copy without one", "文件有密码，请另存一份不带密码的副本"


def as_docx(data: bytes, file_name: str) -> tuple[bytes, str]:
    """Also gives the format that the file had."""
    if data.startswith(COMPOUND_FILE):
        format = "doc"
        _check_is_word(data, file_name)
    elif data.startswith(archive.MAGIC):
        format = "odt"
        _check_open_document(data, file_name)
    elif opening := RICH_TEXT.match(data):
        format, data = "rtf", data[opening[0].index(b"{") :]
    else:
        format = "fodt"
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
        if not _convert(program, original):
            raise DocumentError(
                file_name,
                f"LibreOffice could not open it within {_TIMEOUT_SECONDS} seconds; save it as .docx in Word or WPS",
                f"LibreOffice 未能在 {_TIMEOUT_SECONDS} 秒内打开该文件；请用 Word、WPS 另存为 .docx",
            )
        if not original.with_suffix(".docx").exists():
            raise DocumentError(
                file_name,
                "LibreOffice could not open it (it may be damaged); save it as .docx in Word or WPS",
                "LibreOffice 无法打开该文件（可能已损坏）；请用 Word、WPS 另存为 .docx",
            )
        return original.with_suffix(".docx").read_bytes(), format


def _check_is_word(data: bytes, file_name: str) -> None:
    """Older Office files share one container, and differ in the names of its streams."""

    def has_stream(name: str) -> bool:
        return name.encode("utf-16-le") in data

    if has_stream("DRMEncrypted") or has_stream("DRMContent"):
        raise DocumentError(
            file_name,
            "the file is locked by rights management; save a copy without restricted access",
            "文件受权限管理保护，请另存一份不限制访问的副本",
        )
    if has_stream("EncryptedPackage") or _has_password(data):
        raise DocumentError(file_name, *_PASSWORD)
    if not has_stream("WordDocument"):
        raise DocumentError(
            file_name,
            "this is an Office or WPS file, but no Word document; if it is a text, save it as .docx",
            "这是 Office 或 WPS 文件，但不是 Word 文档；如为文字文档，请另存为 .docx",
        )


def _has_password(data: bytes) -> bool:
    """A DOC's header opens a sector, and stays readable when the rest is encrypted."""
    sectors = range(0, len(data) - _FLAGS_OFFSET, _SECTOR_SIZE)
    header = next((at for at in sectors if data.startswith(_WORD_HEADER, at)), None)
    return header is not None and bool(data[header + _FLAGS_OFFSET] & _IS_ENCRYPTED)


def _check_open_document(data: bytes, file_name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        for info in package.infolist():
            if info.filename.endswith(".xml"):
                check_markup_size(file_name, info.file_size, 0)
        with suppress(KeyError, *archive.DAMAGE):
            if b"encryption-data" in archive.read_member(package, package.getinfo("META-INF/manifest.xml")):
                raise DocumentError(file_name, *_PASSWORD)


def _convert(program: str, original: Path) -> bool:
    """Whether it ended in time."""
    # A profile of its own, or a second LibreOffice hands the job to the first and does nothing.
    profile = original.with_name("profile")
    (profile / "user").mkdir(parents=True)
    (profile / "user" / "registrymodifications.xcu").write_text(_SETTINGS, encoding="utf-8")
    import_filter = _IMPORT_FILTERS[original.suffix[1:]]
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", f"--infilter={import_filter}"]
    command += ["--convert-to", "docx", "--outdir", str(original.parent), str(original)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True) as process:
        try:
            process.wait(_TIMEOUT_SECONDS)
        except subprocess.TimeoutExpired:
            return False
        finally:
            if process.poll() is None:
                _stop(process)
    return True


def _stop(process: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        # soffice is a launcher, whose child would outlive it.
        os.killpg(process.pid, signal.SIGKILL)
