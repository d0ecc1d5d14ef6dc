"""Funds built by hand, with one clause a fact, to compare."""

from decimal import Decimal

from extractor.model import Fee, Limit, Position, Term
from extractor.vocabulary import entries
from tests.stored_samples import agreement, fact


def cap(value, concept="single_issuer", **values):
    said = {"comparator": "<=", "unit": "percent", "base": "nav", "scope": "fund"} | values
    return Limit, {"concept": concept, "value": Decimal(value), **said}


def cure(amount, unit):
    return {"cure": "period", "cure_amount": Decimal(amount), "cure_unit": unit}


def term(key, value, unit=None):
    return Term, {"key": key, "value": Decimal(value) if isinstance(value, int) else value, "unit": unit}


def fee(rate, kind="custody_fee", share_class=None, **values):
    status = {None: "fund_contract", "0": "not_charged"}.get(rate, "charged")
    return Fee, {"kind": kind, "status": status, "rate": rate and Decimal(rate), "share_class": share_class, **values}


def position(key, answer):
    return Position, {"key": key, "answer": answer, "favours": entries("answers")[answer].group}


def fund(name, *facts, opening="监督", **profile):
    texts = {"1": opening} | {f"1.{number}": f"第{number}项约定。" for number in range(1, len(facts) + 1)}
    placed = [fact(model, f"第{number}项", **values) for number, (model, values) in enumerate(facts, 1)]
    return agreement(name, texts, placed, **profile)


def stock(library, *funds):
    """Each is a fund, or the facts of one."""
    for number, each in enumerate(funds, 1):
        library.add(fund(f"某某{number}号基金", *each) if isinstance(each, list) else each)
    return library
