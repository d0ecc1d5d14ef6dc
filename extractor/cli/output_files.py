"""The file that `-o` names."""

from collections.abc import Sequence
from pathlib import Path

from extractor.cli.options import say
from extractor.cli.terminal import print_line
from extractor.errors import InputError
from extractor.export.atomic import write_atomically
from extractor.vocabulary import Language


def format_of(output: Path, formats: Sequence[str]) -> str:
    """By its ending. Ask before the work is done, so that a slip costs no wait."""
    ending = output.suffix.lower().removeprefix(".")
    file_format = "html" if ending == "htm" else ending
    if file_format not in formats:
        raise InputError(f"{output}: the name must end in one of {', '.join(f'.{each}' for each in formats)}")
    return file_format


def write_output(output: Path, content: bytes, language: Language) -> None:
    write_atomically(output, content)
    print_line(say(language, f"已写入 {output}", f"Wrote {output}"), stderr=True)
