"""Faults of the text itself, which need no playbook."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from extractor.analysis.checks.drafting.blanks import template_blanks
from extractor.analysis.checks.drafting.conflicts import conflicting_values, formula_rates
from extractor.analysis.checks.drafting.contents import contents_differences
from extractor.analysis.checks.drafting.disputes import wrong_contract
from extractor.analysis.checks.drafting.doubles import doubles
from extractor.analysis.checks.drafting.laws import repealed_laws
from extractor.analysis.checks.drafting.names import differing_names
from extractor.analysis.checks.drafting.numbering import numbering_faults
from extractor.analysis.checks.drafting.references import broken_references
from extractor.analysis.checks.evidence import Flag, Reading
from extractor.analysis.checks.playbook import Source

_STANDARD = "agreement_standard"
"""The source that prescribes the cover and the contents page."""


def check_drafting(reading: Reading, sources: Mapping[str, Source], as_of: date) -> Iterator[Flag]:
    standard = sources[_STANDARD]
    on_contents, on_names = (None if reading.is_of_the_fund else standard.cited(article) for article in ("8", "7"))
    contents = [replace(flag, source=on_contents) for flag in contents_differences(reading)]
    names = [replace(flag, source=on_names) for flag in differing_names(reading)]
    for flag in (*broken_references(reading), *numbering_faults(reading), *contents, *names, *doubles(reading)):
        # One lost page or misread character is enough to make any of these.
        yield replace(flag, severity="note") if reading.may_be_misread else flag
    yield from formula_rates(reading)
    yield from conflicting_values(reading)
    yield from () if reading.is_of_the_fund else wrong_contract(reading)
    yield from template_blanks(reading)
    yield from repealed_laws(reading, sources, as_of)
