"""Unpacks ZIP archives in memory, a file at a time."""

import io
import lzma
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.errors import DocumentError
from extractor.read import limits
from extractor.text.file_order import file_order

MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError, ValueError, RuntimeError)
"""What zipfile raises for bad bytes. A name that is not the UTF-8 it claims is a ValueError."""

# Office, OpenDocument and OFD files are ZIPs too.
_PACKAGE_PARTS = {"[Content_Types].xml", "word/document.xml", "mimetype", "OFD.xml"}
_CLUTTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)")
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_CENTRAL_ENTRY = b"PK\x01\x02"

Member = tuple[str, bytes]


@dataclass
class _Allowance:
    """What an archive and those inside it may still unpack to."""

    size: int
    files: int


def is_archive(data: bytes) -> bool:
    if not data.startswith(MAGIC):
        return False
    if data.count(_CENTRAL_ENTRY) > limits.MAX_ARCHIVE_FILES:
        return True
    try:
        return _PACKAGE_PARTS.isdisjoint(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except DAMAGE:
        return False


def is_package(data: bytes, part: str) -> bool:
    """Whether it is a ZIP with this part, which names its format."""
    if not data.startswith(MAGIC) or part.encode() not in data or is_archive(data):
        return False
    try:
        return part in zipfile.ZipFile(io.BytesIO(data)).namelist()
    except DAMAGE:
        return False


def unpack(data: bytes, file_name: str) -> Iterator[Member | DocumentError]:
    """Each file as `archive.zip/folder/name` and its bytes, or why it cannot be had. Inner archives are opened too."""
    return _unpack(data, file_name, _Allowance(limits.MAX_ARCHIVE_BYTES, limits.MAX_ARCHIVE_FILES), 1)


def read_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> bytes:
    """No more is inflated than the entry declares, so its size can be checked beforehand."""
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile puts no bound on what one block of the other methods unpacks to.
        raise NotImplementedError(f"compression method {info.compress_type}")
    with archive.open(info) as member:
        return member.read(info.file_size + 1)


def _unpack(data: bytes, file_name: str, allowance: _Allowance, depth: int) -> Iterator[Member | DocumentError]:
    try:
        archive, members = _open(data, file_name, allowance, depth)
    except DocumentError as error:
        yield error
        return
    for inner_name, info in members:
        name = f"{file_name}/{inner_name}"
        try:
            content = _content(archive, info, name)
        except DocumentError as error:
            yield error
            continue
        if is_archive(content):
            yield from _unpack(content, name, allowance, depth + 1)
        else:
            yield name, content


def _open(
    data: bytes, file_name: str, allowance: _Allowance, depth: int
) -> tuple[zipfile.ZipFile, list[tuple[str, zipfile.ZipInfo]]]:
    if depth > limits.MAX_ARCHIVE_NESTING:
        raise limits.over_limit(file_name, limits.MAX_ARCHIVE_NESTING, "archives inside one another", "层嵌套压缩包")
    too_many = limits.over_limit(file_name, limits.MAX_ARCHIVE_FILES, "files in an archive", "个压缩包内文件")
    # Counted before the directory is parsed, which takes far more memory than its bytes.
    if data.count(_CENTRAL_ENTRY) > limits.MAX_ARCHIVE_FILES:
        raise too_many
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except DAMAGE as error:
        raise DocumentError(file_name, "the archive is damaged", "压缩包已损坏") from error
    named = sorted(((_name(info), info) for info in archive.infolist()), key=lambda member: file_order(member[0]))
    members = [(name, info) for name, info in named if not name.endswith("/") and not _CLUTTER.search(name)]
    if not members:
        raise DocumentError(file_name, "the archive holds no files", "压缩包中没有文件")
    allowance.files -= len(members)
    allowance.size -= sum(info.file_size for _, info in members)
    if allowance.files < 0:
        raise too_many
    if allowance.size < 0:
        raise limits.over_limit(file_name, limits.MAX_ARCHIVE_BYTES // limits.MEGABYTE, "MB unpacked", "MB 解压后大小")
    return archive, members


def _content(archive: zipfile.ZipFile, info: zipfile.ZipInfo, name: str) -> bytes:
    limits.check_file_size(name, info.file_size)
    if info.flag_bits & _ENCRYPTED:
        raise DocumentError(name, "the archive has a password; unpack it first", "压缩包有密码，请先解压")
    try:
        return read_member(archive, info)
    except NotImplementedError as error:
        raise DocumentError(name, "packed by an unusual method; unpack it first", "压缩方式特殊，请先解压") from error
    except DAMAGE as error:
        raise DocumentError(name, "damaged in the archive", "压缩包中的该文件已损坏") from error


def _name(info: zipfile.ZipInfo) -> str:
    """Chinese Windows writes names in GBK and macOS in UTF-8, and neither says so."""
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:
        for encoding in ("utf-8", "gb18030"):
            try:
                name = info.orig_filename.encode("cp437").decode(encoding)
                break
            except UnicodeError:
                continue
    return re.sub(r"[\x00-\x1f\x7f]", " ", name).replace("\\", "/")
