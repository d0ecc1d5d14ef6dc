"""A redline as a Word file, a web page or JSON."""

from functools import partial

from extractor.analysis.redline import Redline
from extractor.analysis.redline.model import phrase
from extractor.errors import InputError
from extractor.export.json_output import json_file
from extractor.export.pages import render_page
from extractor.vocabulary import label

FORMATS = ("docx", "html", "json")


def redline_file(redline: Redline, file_format: str) -> bytes:
    match file_format:
        case "docx":
            from extractor.export.redline_docx import redline_docx

            return redline_docx(redline)
        case "html":
            return _page(redline)
        case "json":
            return json_file(redline.changes)
    raise InputError(f"unknown format '{file_format}'; choose from {', '.join(FORMATS)}")


def _page(redline: Redline) -> bytes:
    say = partial(phrase, language=redline.language)
    return render_page(
        "redline.html",
        redline=redline,
        language=redline.language,
        title=redline.title,
        say=say,
        topic_label=partial(label, "topics", language=redline.language),
        anchors={each: index for index, change in enumerate(redline.changes) for each in change.substance},
    )
