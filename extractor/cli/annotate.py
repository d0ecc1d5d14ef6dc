"""`tuoguan annotate`."""

from datetime import date
from pathlib import Path

import click

from extractor.cli.check import as_of_option, is_file, playbook_option
from extractor.cli.options import db_option, lang_option, open_library, print_notices
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_line
from extractor.errors import InputError
from extractor.vocabulary import Language
from extractor.vocabulary.markup import markup_phrase


@click.command()
@click.argument("subject", metavar="FUND|FILE")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    required=True,
    help="The annotated copy: .docx, or .pdf for a PDF.",
)
@click.option(
    "--by",
    "reviewer",
    default="",
    metavar="NAME",
    envvar="TUOGUAN_REVIEWER",
    show_envvar=True,
    help="The author of the comments and changes.  [default: tuoguan]",
)
@as_of_option
@playbook_option
@click.option("--notes", is_flag=True, help="Include internal notes, which are not for the other side.")
@db_option
@lang_option
def annotate(
    subject: str,
    output: Path,
    reviewer: str,
    as_of: date | None,
    playbooks: tuple[Path, ...],
    notes: bool,
    db: Path,
    language: Language,
) -> None:
    """Write our comments and proposed wording into a copy of the agreement's own file.

    A Word file gets comments and tracked changes, and keeps its own. A PDF gets highlights with notes, unless the
    output is a .docx. Any other text is set afresh as a Word file.
    """
    from extractor.api.annotation import annotate as annotate_file

    wanted = format_of(output, ("docx", "pdf", "docm", "dotx", "dotm"))
    if is_file(subject) and output.exists() and Path(subject).exists() and output.samefile(subject):
        raise InputError(f"{output}: is the file being annotated; give the copy another name")
    library = None if is_file(subject) else open_library(db)
    result = (library.annotate if library else annotate_file)(
        subject,
        reviewer=reviewer,
        notes=notes,
        as_of=as_of,
        playbooks=playbooks,
        language=language,
        as_word=wanted != "pdf",
    )
    if result.format != wanted:
        raise InputError(f"{output}: the annotated copy is a .{result.format}, so its name must end in that")
    if library and output.is_file() and library.holds_file(output.read_bytes()):
        raise InputError(f"{output}: is a file that was ingested; give the copy another name")
    write_output(output, result.content, language)
    print_line(markup_phrase("counts", language, comments=result.comments, changes=result.changes))
    print_notices(result.notices, language)
    if notes:
        print_line(markup_phrase("holds_notes", language), stderr=True)
