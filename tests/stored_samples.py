"""Small invented agreements built by hand, so that tests of the library depend on no extraction rule."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal

from extractor import Library
from extractor.model import (
    FACT_KINDS,
    Agreement,
    Clause,
    Deadline,
    Document,
    Duty,
    Fee,
    Limit,
    Party,
    Place,
    Profile,
    Term,
)

TEXTS = {
    "1": "监督\n除下列各项外，另有约定的从其约定。",
    "1.1": "单只证券至多占净资产的10%；现金至少留５％。",
    "1.2": "托管人须在2个工作日内通知管理人。管理人可以答复。",
    "2": "托管费按0.25%的年费率收取。",
    "3": "争议交付仲裁，T+1日起算，“A+H”合并计算。",
}
TOPICS = {"1": "custodian_supervision", "2": "fees", "3": "disputes"}


def clauses_of(texts):
    clauses = []
    for rank, (path, text) in enumerate(texts.items()):
        clause = Clause(
            path=path,
            parent=path.rpartition(".")[0] or None,
            number=f"({path.rpartition('.')[2]})",
            citation=f"第{path}条",
            heading=text.split("\n")[0] if "\n" in text else None,
            topic=TOPICS.get(path.split(".")[0], "other"),
            text=text,
            positions=tuple(rank + 100 * index for index in range(text.count("\n") + 1)),
            places=(Place(0, line=rank + 1),),
        )
        clauses.append(clause)
    return tuple(clauses)


def fact(model, words, **values):
    """A fact that `agreement` places at the first clause that holds `words`."""
    return model, words, values


def limit(words, value, concept="single_issuer", **values):
    said = {"comparator": "<=", "unit": "percent", "base": "nav", "scope": "fund"} | values
    return fact(Limit, words, concept=concept, value=Decimal(value), **said)


def custody_fee(rate):
    return [
        fact(Term, f"{rate}%", key="custody_fee", value=Decimal(rate), unit="percent"),
        fact(Fee, f"{rate}%", kind="custody_fee", status="charged", rate=Decimal(rate)),
    ]


LIMITS = [limit("10%", 10), limit("５％", 5, "cash_floor", comparator=">=")]
DUTIES = [
    fact(
        Duty,
        "须",
        actors=("custodian",),
        modality="obligation",
        action="notify",
        action_text="通知管理人",
        recipients=("manager",),
    ),
    fact(Duty, "可以", actors=("manager",), modality="right", action="reply", action_text="答复"),
]
DEADLINE = fact(Deadline, "2个工作日", amount=Decimal(2), unit="working_day", time=None, actors=("custodian",), duty=1)
FACTS = [*LIMITS, *custody_fee("0.25"), *DUTIES, DEADLINE]


def agreement(
    name="某某甲混合型证券投资基金", texts=TEXTS, facts=FACTS, *, is_summary=False, kind="agreement", **profile
):
    clauses = clauses_of(texts)
    numbers = Counter()
    lists = dict.fromkeys(FACT_KINDS, ())
    for model, words, values in facts:
        numbers[model] += 1
        listed = next(each for each in FACT_KINDS if FACT_KINDS[each] is model)
        lists[listed] += (model(id=numbers[model], rule="by_hand", **_place(clauses, words), **values),)
    known = Profile(
        fund_name=name, fund_type="mixed", manager="某某基金管理有限公司", custodian="中国某某银行股份有限公司"
    )
    known = replace(known, **profile)
    parties = (Party(role="custodian", name=known.custodian, capital=Decimal("35640625708.9")),)
    document = Document(
        file_name="甲.txt",
        format="text",
        is_summary=is_summary,
        cover=name,
        contents=("一、监督",),
        clauses=clauses,
        signature="",
        kind=kind,
    )
    return Agreement(profile=replace(known, parties=parties), document=document, **lists)


def _place(clauses, words):
    clause = next(clause for clause in clauses if words in clause.text)
    text, at = clause.text, clause.text.index(words)
    start = max(text.rfind(mark, 0, at) for mark in "。；\n") + 1
    end = min(text.index(mark, at) for mark in "。；" if mark in text[at:]) + 1
    span = {"start": start, "end": end, "focus_start": at, "focus_end": at + len(words)}
    return {"clause": clause.path, "quote": text[start:end], "line": clause.places[0].line, **span}


def agreement_text(number, rate="0.05", *, name=None, manager="某某基金管理有限公司"):
    """The text of a short agreement, for tests that go through the readers and the rules."""
    return f"""{name or f"某某{number}号债券型证券投资基金"}托管协议

基金管理人：{manager}
基金托管人：某某银行股份有限公司

一、托管协议当事人
（一）基金管理人
名称：{manager}
（二）基金托管人
名称：某某银行股份有限公司
二、基金托管人对基金管理人的业务监督和核查
（一）本基金的债券资产不低于基金资产的80%。
（二）比例越限的，基金托管人应在2个工作日内通知基金管理人。
三、基金费用
本基金的托管费每年按前一日基金资产净值的{rate}%计提。
四、争议解决方式
争议交由北京仲裁委员会仲裁。
"""


def write_agreements(folder, numbers):
    folder.mkdir(exist_ok=True)
    for number in numbers:
        (folder / f"协议{number}.txt").write_text(agreement_text(number), encoding="utf-8")
    return folder


def library_of_all_kinds(folder):
    """甲 has every kind of document, 乙 only a contract and 丙 only an agreement. Each has a custody fee of its own."""
    held = {
        "甲": ["agreement", "fund_contract", "fund_contract", "draft", "prospectus", "supplement", "supplement"],
        "乙": ["fund_contract"],
        "丙": ["agreement"],
    }
    with Library(folder / "tuoguan.db") as library:
        for fund, (name, kinds) in enumerate(held.items(), 1):
            for number, kind in enumerate(kinds, 1):
                rate = f"0.{fund}{number}"
                read = agreement(
                    f"某某{name}混合型证券投资基金",
                    TEXTS | {"2": f"托管费按{rate}%的年费率收取。"},
                    [*LIMITS, *custody_fee(rate), *DUTIES, DEADLINE],
                    kind="fund_contract" if kind == "draft" else kind,
                    custodian="别家银行股份有限公司" if name == "乙" else "中国某某银行股份有限公司",
                )
                library.add(read, rate.encode(), draft=kind == "draft")
    return folder / "tuoguan.db"
