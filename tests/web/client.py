"""A browser's requests, made to a Datasette in this process. No socket is opened, whatever address it is given."""

import asyncio
import re
from urllib.parse import urljoin

import httpx
import lxml.html
from datasette.app import Datasette

ROOT = "/tuoguan/-/"


class Client:
    def __init__(self, datasette, *, server="127.0.0.1", client="127.0.0.1"):
        self.datasette = datasette
        self._loop = asyncio.new_event_loop()
        transport = httpx.ASGITransport(datasette.app(), client=(client, 50000))
        self.http = httpx.AsyncClient(transport=transport, base_url=f"http://{server}:8001")

    @classmethod
    def on(cls, *files, server="127.0.0.1", client="127.0.0.1", **options):
        """As `datasette FILE...` serves them, with none of the settings of `tuoguan serve`."""
        return cls(Datasette([str(file) for file in files], **options), server=server, client=client)

    def close(self):
        self.run(self.http.aclose())
        self.run(self._loop.shutdown_default_executor())
        self._loop.close()
        self.datasette.executor.shutdown()
        for database in self.datasette.databases.values():
            database.close()

    def run(self, awaitable):
        return self._loop.run_until_complete(awaitable)

    def request(self, method, path, **options):
        return self.run(self.http.request(method, urljoin(ROOT, path), **options))

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def page(self, path, **options):
        response = self.get(path, **options)
        assert response.status_code == 200, (path, response.text)
        return lxml.html.document_fromstring(response.text or "<p></p>")

    def text(self, path, **options):
        return text_of(self.page(path, **options))

    def token(self):
        """Datasette's cookie and the token are one value. Its own error pages set none, so a page of ours must."""
        self.get("library")
        return self.http.cookies.get("ds_csrftoken", "")

    def post(self, path, *, headers=(), **options):
        return self.request("POST", path, headers={"x-csrftoken": self.token(), **dict(headers)}, **options)

    def submit(self, form, **entered):
        """Sends a form as it was filled in, with `entered` in place of its values. field_value is field.value."""
        values = {}
        for name, value in form.form_values():
            values.setdefault(name, []).append(value)
        values |= {re.sub("^field_", "field.", name): value for name, value in entered.items()}
        return self.post(form.action, data=values)

    def upload(self, name, content, **options):
        return self.post("upload", params={"name": name}, content=content, **options)

    def sign_in(self, **actor):
        self.http.cookies.set("ds_actor", self.datasette.sign({"a": actor}, "actor"))


def text_of(element):
    return " ".join(element.text_content().split())


def crawl(client, *starts, only=bool):
    """Every address that the pages lead to, one of each shape, with its response and its page if it is one."""
    waiting, seen = [urljoin(ROOT, start) for start in starts], set()
    while waiting:
        address = waiting.pop(0).partition("#")[0]
        shape = re.sub(r"clauses/[^/?]+|[0-9]+|(?<!kind)(?<!action)=[^&]*", "", address)
        shape = frozenset(re.split("[?&]", shape))
        if shape in seen or not address.startswith(ROOT) or "lang=" in address or not only(address):
            continue
        seen.add(shape)
        response = client.get(address)
        is_page = "text/html" in response.headers["content-type"] and "content-disposition" not in response.headers
        page = lxml.html.document_fromstring(response.text) if is_page else None
        yield address, response, page
        if is_page:
            waiting += page.xpath("//@href | //@data-load | //@data-shows | //*[@id='queue']/@data-url")
