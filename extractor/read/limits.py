"""The sizes past which a file is refused. Each is far above real use; docs/formats.md states them."""

from extractor.errors import DocumentError

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 100 * MEGABYTE
MAX_PAGES = 2_000
MAX_CHARACTERS = 5_000_000
MAX_LINES = 200_000
MAX_MARKUP_BYTES = 50 * MEGABYTE
MAX_MARKUP_TAGS = 2_000_000
MAX_ARCHIVE_BYTES = 1024 * MEGABYTE
MAX_ARCHIVE_FILES = 20_000
MAX_ARCHIVE_NESTING = 3
MAX_INNER_DOCUMENTS = 1_000
MAX_INNER_CONVERSIONS = 20
MAX_CLAUSES = 50_000
MAX_CLAUSE_DEPTH = 12
MAX_REFERENCES = 10_000
MAX_TABLE_ROWS = 100_000
MAX_TABLE_COLUMNS = 100


def over_limit(file_name: str, limit: int, unit: str, unit_zh: str) -> DocumentError:
    return DocumentError(file_name, f"over the limit of {limit:,} {unit}", f"超过 {limit:,} {unit_zh}的上限")


def check_file_size(file_name: str, size: int) -> None:
    if size == 0:
        raise DocumentError(file_name, "the file is empty", "文件为空")
    if size > MAX_FILE_BYTES:
        raise over_limit(file_name, MAX_FILE_BYTES // MEGABYTE, "MB", "MB ")


def check_text_size(file_name: str, *, characters: int, lines: int) -> None:
    if characters > MAX_CHARACTERS:
        raise over_limit(file_name, MAX_CHARACTERS, "characters", "个字符")
    if lines > MAX_LINES:
        raise over_limit(file_name, MAX_LINES, "lines", "行")


def check_markup_size(file_name: str, size: int, tags: int) -> None:
    if tags > MAX_MARKUP_TAGS:
        raise over_limit(file_name, MAX_MARKUP_TAGS, "markup tags", "个排版标记")
    if size > MAX_MARKUP_BYTES:
        raise over_limit(file_name, MAX_MARKUP_BYTES // MEGABYTE, "MB of markup", "MB 排版标记")


def check_inner_documents(file_name: str, *, count: int, converted: int, depth: int) -> None:
    if depth > MAX_ARCHIVE_NESTING:
        raise over_limit(file_name, MAX_ARCHIVE_NESTING, "documents inside one another", "层嵌套文档")
    if count > MAX_INNER_DOCUMENTS:
        raise over_limit(file_name, MAX_INNER_DOCUMENTS, "inner documents", "个内嵌文档")
    if converted > MAX_INNER_CONVERSIONS:
        raise over_limit(file_name, MAX_INNER_CONVERSIONS, "inner RTF documents", "个内嵌 RTF 文档")
