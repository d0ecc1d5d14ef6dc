import random
import re

import pytest

from extractor.read.list_numbers import write_number

# Depth, then text. A depth of None is a further paragraph of the clause above.
OUTLINE = [
    (0, "托管协议当事人"),
    (1, "基金管理人"),
    (None, "名称：某某基金管理有限公司"),
    (None, "法定代表人：某某"),
    (None, "注册资本：1.5亿元"),
    (0, "基金托管人对基金管理人的业务监督和核查"),
    (1, "托管人每个交易日查看下列比例："),
    (2, "本基金的股票市值占基金资产的60%-95%；"),
    (2, "本基金持有的现金不低于基金资产净值的5.5%；"),
    (2, "本基金买卖期货的，还应满足："),
    (3, "多头合约不超过基金资产净值的10%；"),
    (3, "空头合约（含套保部分）不超过股票市值的20%；"),
    (2, "法律法规规定的其他限制。"),
    (1, "除上述第（2）、（3）项外，越限的应在10个交易日内调整。"),
    (0, "指令的发送、确认及执行"),
    (1, "管理人应在T+1日15:30前发出指令，托管人不得积压。"),
    (0, "基金费用"),
    (1, "托管费的计提方法"),
    (None, "本基金的托管费逐日计提，算式如下："),
    (None, "H＝E×0.15%÷当年天数"),
    (None, "H为当日应提的托管费"),
    (None, "E为上一日的基金资产净值"),
    (None, "基金托管费在次月前3个工作日内付清。"),
]
STYLES = {
    "一、": ("chineseCounting", "{}、"),
    "第一章": ("chineseCounting", "第{}章 "),
    "第一条": ("chineseCounting", "第{}条 "),
    "第一部分": ("chineseCounting", "第{}部分 "),
    "（一）": ("chineseCounting", "（{}）"),
    "1.": ("decimal", "{}. "),
    "(1)": ("decimal", "({})"),
    "1）": ("decimal", "{}）"),
    "①": ("decimalEnclosedCircle", "{}"),
    "A、": ("upperLetter", "{}、"),
    "a)": ("lowerLetter", "{}) "),
    "i）": ("lowerRoman", "{}）"),
}
USUAL = ["一、", "（一）", "(1)", "1）"]


def write(styles):
    lines, counts = [], []
    for depth, text in OUTLINE:
        number = ""
        if depth is not None:
            counts = [*counts[:depth], counts[depth] + 1 if depth < len(counts) else 1]
            if styles[depth] == "1.1":
                number = ".".join(map(str, counts)) + " "
            else:
                script, frame = STYLES[styles[depth]]
                number = frame.format(write_number(counts[-1], script))
        lines.append(number + text)
    return "\n".join(lines)


def run_together(tree):
    return {path: text.replace("\n", "") for path, text in tree.items()}


def test_the_outline_is_read_as_written(clauses):
    tree = clauses(write(USUAL))
    assert " ".join(tree) == "1 1.1 2 2.1 2.1.1 2.1.2 2.1.3 2.1.3.1 2.1.3.2 2.1.4 2.2 3 3.1 4 4.1"
    assert "\n".join(tree.values()) == "\n".join(text for _, text in OUTLINE)


@pytest.mark.parametrize("seed", range(40))
def test_another_numbering_style_changes_nothing(clauses, seed):
    chance = random.Random(seed)
    top = chance.choice(["一、", "第一章", "第一条", "第一部分", "1."])
    lower = chance.sample([style for style in STYLES if style != top and style[0] not in "第一"], 3)
    decimal_depth = chance.choice([0, 0, 1, 2, 3])
    assert clauses(write([top, *["1.1"] * decimal_depth, *lower])) == clauses(write(USUAL))


@pytest.mark.parametrize("gap", ["\n", "\n\n", "\n\n- "])
def test_a_line_break_at_any_place_moves_no_word_and_cuts_no_sentence(clauses, gap):
    body = write(USUAL)
    expected = clauses(body)
    sentences = [sentence for text in expected.values() for sentence in re.findall("[^\n]+[。；]", text)]
    for place in range(1, len(body)):
        tree = clauses(body[:place] + gap + body[place:])
        where = f"{body[:place][-12:]}|{body[place:][:12]}"
        assert run_together(tree) == run_together(expected), where
        assert all(any(sentence in text for text in tree.values()) for sentence in sentences), where


@pytest.mark.parametrize("width", range(14, 34))
@pytest.mark.parametrize("indent", ["", "　　"])
def test_wrapping_at_any_width_moves_no_word(clauses, width, indent):
    lines = [indent + line for line in write(USUAL).split("\n")]
    wrapped = "\n".join(line[start : start + width] for line in lines for start in range(0, len(line), width))
    assert run_together(clauses(wrapped)) == run_together(clauses(write(USUAL)))


@pytest.mark.parametrize(
    "paragraphs",
    [
        "账户的开立\n托管人负责开户。",
        "汇率\n估值采用中间价。",
        "计提\nH＝E×0.1%÷当年天数\n其中H是当日的费用，E是净值。",
        "基金托管人\n名称：某某银行\n住所：某市某路1号\n存续期间：持续经营",
        "费率如下：\n类别 | 费率\nA类 | 0.1%\nC类 | 0.4%\n以上均为年费率。",
        "比例须符合约定。\n投资组合限制\n本基金不买权证。",
    ],
)
def test_true_paragraphs_stay_apart(clauses, paragraphs):
    assert clauses(f"一、基金财产的保管\n（一）{paragraphs}")["1.1"] == paragraphs


@pytest.mark.parametrize(
    "cut",
    [
        "管理人留存全部投资|管理记录。",
        "基金托管人没有照有效|指令付款的，赔偿损失。",
        "双方每周核|对余额。",
        "本协议随合同生效|而生效。",
    ],
)
def test_a_line_that_opens_with_its_subject_is_no_heading(clauses, cut):
    assert clauses("一、基金财产的保管\n（一）" + cut.replace("|", "\n"))["1.1"] == cut.replace("|", "")


def test_a_short_line_among_headings_is_a_heading(clauses):
    body = "一、基金财产的保管\n（一）保管原则\n托管人分账保管。\n（二）存单与合同\n定期存单由托管人保存。"
    assert clauses(body)["1.2"] == "存单与合同\n定期存单由托管人保存。"
