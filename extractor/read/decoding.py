"""Finds a text's encoding: of those in use for Chinese, the one that gives the commonest Chinese."""

import codecs
import re

from extractor.errors import DocumentError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# GB 18030 holds GBK and GB 2312. Windows and Hong Kong each extend Big5 in their own way.
_ENCODINGS = ("utf-8", "gb18030", "cp950", "big5hkscs", "utf-16-le", "utf-16-be")
_COMMON = re.compile("[的一是在不有人和为為以及基金管理托託协協议議资資产產代码碼名称稱类類别別市值科目，。、]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\ufffd]")
_SAMPLE_BYTES = 1 << 20
_MAX_DAMAGED_SHARE = 0.02


def decode(data: bytes, file_name: str) -> str:
    """Bytes that the encoding lacks become U+FFFD, so that the reader can say where the text is damaged."""
    encoding = _encoding_of(data)
    sample = data[:_SAMPLE_BYTES].decode(encoding, "replace").rstrip("\x00")
    if len(_CONTROL.findall(sample)) > _MAX_DAMAGED_SHARE * len(sample):
        raise DocumentError(
            file_name,
            "not a format that can be read (text, Markdown, PDF, Word, RTF, a web page or ZIP)",
            "无法识别的文件格式（可读取文本、Markdown、PDF、Word、RTF、网页和 ZIP）",
        )
    return data.decode(encoding, "replace")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # A saved page can open with a long run of scripts, which tells nothing.
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 64, 0) // 2 * 2 if first else 0
    sample = data[start : start + _SAMPLE_BYTES]
    if b"\0" not in sample and "\ufffd" not in sample.decode("utf-8", "replace")[:-1]:
        return "utf-8"
    return max(_ENCODINGS, key=lambda encoding: len(_COMMON.findall(sample.decode(encoding, "replace"))))
