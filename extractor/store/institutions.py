"""From what a person types for a manager or a custodian to the institutions that are meant."""

from functools import cache

from extractor.store.connection import Database
from extractor.store.names import fund_key, institution_key
from extractor.vocabulary import entries

_BANK, _COUNTRY = "银行", "中国"


def institution_ids(db: Database, role: str, name: str, *, by_part: bool = True) -> list[int]:
    """The one that it names in full, or else the bank that goes by it, or else those whose names hold it."""
    key, part, bank = institution_key(name), fund_key(name), bank_called(name)
    if not key:
        return []
    known = db.rows(f"SELECT id, name_key, name FROM institutions WHERE id IN (SELECT {role}_id FROM agreements)")
    named = [found for found, its_key, _ in known if its_key == key] or [
        found for found, _, its_name in known if bank and bank_of(its_name) == bank
    ]
    if named or not by_part:
        return named
    return [found for found, _, its_name in known if part in fund_key(its_name)] or [
        found for found, its_key, its_name in known if not (bank or bank_of(its_name)) and _abbreviates(part, its_key)
    ]


def bank_called(name: str) -> str | None:
    """The id in `banks` of the one that goes by this name."""
    key = fund_key(name)
    return next((bank.id for bank in entries("banks").values() if key in bank.words), None)


@cache
def bank_of(institution: str) -> str | None:
    """The id in `banks` of an institution as a document names it."""
    key = fund_key(institution)
    for bank in entries("banks").values():
        if any(key.startswith((word, _COUNTRY + word)) for word in bank.words if word.endswith(_BANK)):
            return bank.id
    return bank_called(institution)


def _abbreviates(short: str, key: str) -> bool:
    """For a bank that the vocabulary lacks, as 宁行 does 宁波银行: the first character, and the last."""
    return len(short) == 2 and (short[0], short[1]) == (key[0], key[-1])
