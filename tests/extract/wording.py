"""Reads a few invented sentences as if they stood in an agreement."""

from extractor.extract import extract_agreement
from extractor.read import read_source
from extractor.structure import build_document

SUPERVISION = "基金托管人对基金管理人的业务监督和核查"
INSTRUCTIONS = "指令的发送、确认及执行"
VALUATION = "基金资产净值计算和会计核算"
FEES = "基金费用"


def read_text(text):
    return extract_agreement(build_document(read_source(text.encode(), "invented.txt")))


def read(body, chapter=SUPERVISION, name="某某混合型证券投资基金"):
    """`body` is chapter 2, a paragraph a line."""
    lines = [
        f"{name}托管协议",
        "基金管理人：某某基金管理有限公司",
        "基金托管人：某某银行股份有限公司",
        "一、基金托管协议当事人",
        "名称见封面。",
        f"二、{chapter}",
        *body.strip().split("\n"),
        "三、托管协议的效力",
        "本协议一式两份。",
    ]
    return read_text("\n\n".join(line.strip() for line in lines))
