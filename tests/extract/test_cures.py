"""Which limits a cure clause reaches, however its carve-outs are joined or inverted."""

import pytest

from tests.extract.wording import read

LIST = """
（一）本基金遵守下列比例：
（1）单一发行人的证券不超过基金资产净值的10%；
（2）现金不少于基金资产净值的5%；
（3）总资产不超过净资产的140%。
"""
RULE = "因市场波动而超标的，管理人应在10个交易日内调整"


def cures(text):
    return [limit.cure_amount or limit.cure for limit in read(text).limits]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (f"除第（1）项外，以及第（2）项另有期限的情形外，{RULE}。", ["excluded", "excluded", 10]),
        (f"第（2）项以外的各项，{RULE}。", [10, "excluded", 10]),
        (f"对于除第（1）项外的其余限制，{RULE}。", ["excluded", 10, 10]),
        (f"{RULE}（第（1）项和第（3）项除外）。", ["excluded", 10, "excluded"]),
        (f"{RULE}，但第（3）项不适用。", [10, 10, "excluded"]),
        (f"{RULE}。该调整期不适用于第（1）项。", ["excluded", 10, 10]),
        (f"{RULE}。该调整期仅适用于第（1）项。", [10, "excluded", "excluded"]),
        (f"除现金比例外，{RULE}。", [10, "excluded", 10]),
        (f"除前两项外，{RULE}。", ["excluded", "excluded", 10]),
        (f"除法律法规另有规定外，{RULE}。", [10, 10, 10]),
        ("除第（1）项可在被动超标后10个交易日内调整外，其余各项不设宽限期。", [10, "excluded", "excluded"]),
        ("因市场波动，第（1）项超标的，应在10个交易日内调整，第（3）项超标的，应在20个交易日内调整。", [10, None, 20]),
        ("因市场波动致使现金比例不达标的，管理人应在5个交易日内调整。", [None, 5, None]),
        ("因市场波动而超标的，管理人应在10个港股通交易日内调整。", [10, 10, 10]),
        ("因管理人主动买入而超过上述比例的，管理人应在2个交易日内调整。", [None, None, None]),
        (f"除底线类指标外，{RULE}。", ["unclear"] * 3),
        (f"{RULE}。前句对第（1）项不适用，对第（2）项亦同。", ["excluded", "excluded", 10]),
        ("股价起落把比例推出线外的，以12个交易日为度。", ["unclear"] * 3),
        (f"除最后一项外，{RULE}。", ["unclear"] * 3),
    ],
)
def test_the_reach_of_a_rule(rules, expected):
    assert cures(LIST + rules) == expected


def test_an_unclear_cure_shows_its_words_and_no_period():
    limit = read(f"{LIST}除底线类指标外，{RULE}。").limits[0]
    assert (limit.cure, limit.cure_amount, limit.cure_clause) == ("unclear", None, "2.1")
    assert limit.cure_text.startswith("除底线类指标外")


def test_a_rule_at_the_end_of_the_last_item_may_or_may_not_be_for_the_others():
    text = LIST.rstrip() + "因市场波动而不符合上述规定的，管理人应在10个交易日内调整。"
    assert cures(text) == ["unclear", "unclear", 10]


def test_a_limit_does_not_borrow_the_rule_of_another():
    text = f"""
    （一）单一发行人的证券不超过基金资产净值的10%。{RULE}。
    （二）定期存款不超过基金资产净值的30%。
    （三）因市场波动致使同业存单超过比例的，管理人应在20个交易日内调整。
    """
    assert cures(text) == [10, None]


def test_a_limit_s_own_open_period_outranks_the_general_one():
    text = f"""
    （一）股票不超过基金资产的95%。因市场波动而超标的，管理人应在合理期限内调整。
    （二）单一发行人的证券不超过基金资产净值的10%。
    （三）{RULE}。
    """
    own, other = read(text).limits
    assert (own.cure, own.cure_amount, "合理期限" in own.cure_text, other.cure_amount) == ("period", None, True, 10)
