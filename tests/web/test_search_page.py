from tests.web.client import text_of


def test_a_question_has_its_answers_on_top_and_grouped_sentences_below(samples):
    page = samples.page("search?q=打官司去哪里")
    assert page.xpath("//section/@id") == ["answers", "exact", "related"]
    assert "争议解决机构" in text_of(page.xpath("//*[@id='answers']/h2")[0])
    (link, *_) = page.xpath("//*[@id='related']//h3/a/@href")
    assert "仲裁" in "".join(samples.page(link).xpath("//article//mark/text()"))


def test_quotation_marks_and_commas_find_what_was_meant(samples):
    plain, marked = (samples.page("search", params={"q": query}) for query in ("侧袋 账户", "“侧袋”，账户"))
    assert marked.xpath("//*[@id='exact']//h3/a/@href") == plain.xpath("//*[@id='exact']//h3/a/@href") != []
    assert "按此检索：侧袋 账户" in text_of(marked)


def test_an_empty_result_suggests_words_that_find_something(samples):
    page = samples.page("search?q=熊猫")
    assert "检索了 6 份文本" in text_of(page)
    links = page.xpath("//*[@id='related']//a/@href")
    assert links and all(samples.page(link).xpath("//*[@id='exact']//mark") for link in links)


def test_more_related_sentences_are_other_ones(samples):
    first = samples.page("search?q=托管行怎么通知")
    second = samples.page(first.xpath("//*[@id='related']/nav/a/@href")[0])
    one, other = ({*map(text_of, page.xpath("//*[@id='related']/article"))} for page in (first, second))
    assert len(one) == len(other) == 10 and not one & other
