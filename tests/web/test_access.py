"""Who may read and write. The addresses here are only words in requests that never leave the process."""

import pytest

from tests.stored_samples import agreement_text

ELSEWHERE = {"server": "192.0.2.1", "client": "192.0.2.2"}
WRITES = [
    "upload",
    "funds/1/remove",
    "funds/1/clauses/2/add",
    "funds/1/facts/limits/1/review",
    "funds/1/findings/dismiss",
    "funds/1/reviews/1/withdraw",
]


def confirm(client, headers=()):
    (form,) = client.page("funds/1/facts/limits/1/form?action=confirm").forms
    return client.post(form.action, data=dict(form.form_values()) | {"reviewer": "某某"}, headers=headers).status_code


@pytest.mark.parametrize("path", WRITES)
def test_no_write_goes_through_without_its_token(library, client, path):
    body = {"content": agreement_text(2).encode()}
    assert client.request("POST", path, **body).status_code == 403
    assert client.request("POST", path, headers={"x-csrftoken": "x"}, **body).status_code == 403
    client.token()
    assert client.request("POST", path, **body).status_code == 403
    assert client.request("POST", path, headers={"authorization": "Bearer x"}, **body).status_code == 403
    assert client.get(path).status_code == 405
    assert (len(library.funds()), library.reviews()) == (1, [])


@pytest.mark.parametrize("path", ["library", "/tuoguan", "/tuoguan.json?sql=select+1", "/tuogua~6E/clauses.csv"])
def test_nothing_is_read_under_an_unexpected_name(client, path):
    refused = client.get(path, headers={"host": "other.invalid:8001"})
    assert refused.status_code == 403 and "--allow-host other.invalid" in refused.text
    for host in ("localhost:8001", "[::1]:8001", "127.0.0.1"):
        assert client.get(path, headers={"host": host}).status_code == 200


def test_nothing_is_written_under_an_unexpected_name_even_when_signed_in(library, client):
    client.sign_in(id="root")
    assert confirm(client, {"host": "other.invalid"}) == 403
    assert library.reviews() == []


def test_a_configured_name_is_expected_but_writes_only_when_signed_in(db, connect):
    client = connect(db, metadata={"plugins": {"tuoguan": {"hosts": ["Legal.invalid"]}}})
    assert client.get("library", headers={"host": "legal.invalid"}).status_code == 200
    assert confirm(client, {"host": "legal.invalid"}) == 403
    client.sign_in(id="root")
    assert confirm(client, {"host": "legal.invalid"}) == 200


def test_on_another_address_it_is_read_only_until_signed_in(library, db, connect):
    client = connect(db, **ELSEWHERE)
    assert "只读" in client.text("library")
    for path in ("library", "funds/1/clauses/1.1", "funds/1/findings", "funds/1/versions"):
        assert not client.page(path).xpath("//form[@method='post'] | //*[@data-shows] | //input[@type='file']")
    # With a good token, so that it is not the lack of one that stops this.
    token = client.datasette.sign("any", "csrftoken")
    client.http.cookies.set("ds_csrftoken", token)
    for path in WRITES:
        refused = client.request("POST", path, headers={"x-csrftoken": token, "host": "localhost"})
        assert refused.status_code == 403 and "只读" in refused.json()["error"]
    client.sign_in(id="mou", name="某甲")
    assert confirm(client) == 200
    assert [review.reviewer for review in library.reviews()] == ["某甲"]


def test_a_request_through_a_proxy_on_this_machine_is_not_local(client):
    assert confirm(client, {"x-forwarded-for": "192.0.2.2"}) == 403
    assert confirm(client) == 200


def test_an_allow_block_says_who_may_write(db, connect):
    client = connect(db, metadata={"plugins": {"tuoguan": {"allow_write": {"id": "mou"}}}})
    assert confirm(client) == 403
    client.sign_in(id="other")
    assert confirm(client) == 403
    client.sign_in(id="mou")
    assert confirm(client) == 200


@pytest.mark.parametrize(
    "metadata",
    [
        {"allow": {"id": "mou"}},
        {"databases": {"tuoguan": {"allow": {"id": "mou"}}}},
        {"databases": {"tuoguan": {"tables": {"clauses": {"allow": {"id": "mou"}}}}}},
    ],
)
def test_datasettes_permissions_to_view_hold_for_the_workbench(library, db, connect, metadata):
    client = connect(db, metadata=metadata)
    for path in ("library", "funds/1", "funds/1/original", "funds/1/annotated", "compare.xlsx", "fund-names"):
        refused = client.get(path)
        assert refused.status_code == 403 and "某某甲" not in refused.text
    assert client.post("funds/1/remove").status_code == 403
    client.sign_in(id="mou")
    assert "某某甲" in client.text("library")


def test_an_immutable_library_is_read_only(sample_library, connect):
    client = connect(immutables=[str(sample_library)])
    client.sign_in(id="root")
    assert "只读" in client.text("funds/1")
    assert client.post("funds/1/remove").status_code == 403
