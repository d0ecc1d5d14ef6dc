"""A clause on disputes that was copied from the fund contract, and still covers only that."""

from collections.abc import Iterator

from extractor.analysis.checks.evidence import Flag, Reading
from extractor.analysis.checks.phrasing import Words
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_COVERED = shape(
    r"{arising_from}[^,。;\n]{0,60}?(?:合同|协议)[^。;\n]{0,40}?{dispute}|(?:基金合同|{this_agreement})[^,。;\n]{0,12}{dispute}",
    "因基金合同而产生的一切争议",
)
_THIS_AGREEMENT = shape("{this_agreement}(?!的?(?:当事人|双方|各方))", "因本协议")
_FUND_CONTRACT = shape("基金合同(?!》?的?(?:当事人|约定|规定))", "因《基金合同》")
_FORUM = shape("仲裁|诉讼|起诉", "提交仲裁")


def wrong_contract(reading: Reading) -> Iterator[Flag]:
    chapter = [clause.path for clause in reading.agreement.clauses if clause.topic == "disputes"]
    covered = [passage for clause, passage in reading.search(_COVERED) if clause.topic == "disputes"]
    if any(_THIS_AGREEMENT.search(normalise(each.focus)) for each in covered):
        return
    wrong = next((each for each in covered if _FUND_CONTRACT.search(normalise(each.focus))), None)
    if wrong and any(_FORUM.search(reading.views[path].text) for path in chapter):
        zh = "争议解决条款针对的是基金合同的争议，未涵盖因本协议产生的争议。"
        en = "The clause on disputes covers those under the fund contract, and not those under this agreement."
        yield Flag(rule="dispute_scope", severity="warning", message=Words(zh, en), passage=wrong)
