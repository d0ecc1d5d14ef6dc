import io
import os
import shutil
import subprocess
import zipfile
from hashlib import md5

import pytest
from pdfminer.arcfour import Arcfour

from extractor.read import read_source
from extractor.structure import build_document

_PASSWORD_PADDING = bytes.fromhex("28BF4E5E4E758A4164004E56FFFA01082E2E00B6D0683E802F0CA9FE6453697A")
# A font that every PDF reader must know, so that none is embedded.
_FONT = (
    b"<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/UniGB-UCS2-H/DescendantFonts[<</Type/Font"
    b"/Subtype/CIDFontType0/BaseFont/STSong-Light/CIDSystemInfo<</Registry(Adobe)/Ordering(GB1)/Supplement 4>>"
    b"/DW 1000/W[1 95 500]/FontDescriptor<</Type/FontDescriptor/FontName/STSong-Light/Flags 6/ItalicAngle 0"
    b"/FontBBox[0 -120 1000 880]/Ascent 880/Descent -120/CapHeight 880/StemV 90>>>>]>>"
)


class Pdf:
    """Writes small PDFs by hand, so that each fault can be put in exactly."""

    @staticmethod
    def text(words, x, y, size=12, matrix="1 0 0 1"):
        return f"BT /F {size} Tf {matrix} {x} {y} Tm <{words.encode('utf-16-be').hex()}> Tj ET\n"

    @classmethod
    def page(cls, paragraphs, draw=None, width=26):
        """Indented and wrapped, from the top down."""
        content, y = "", 720
        for paragraph in paragraphs:
            for start in range(-2, len(paragraph), width):
                content += (draw or cls.text)(paragraph[max(start, 0) : start + width], 94 if start < 0 else 70, y)
                y -= 24
        return content

    @staticmethod
    def file(pages, password=None, page_entries=""):
        """With a password, even an empty one, the file is encrypted and forbids editing and copying."""
        trailer, key = "", None
        if password is not None:
            owner, permissions, file_id = b"o" * 32, -44, b"i" * 16
            padded = (password.encode() + _PASSWORD_PADDING)[:32]
            key = md5(padded + owner + permissions.to_bytes(4, "little", signed=True) + file_id).digest()[:5]
            user = Arcfour(key).encrypt(_PASSWORD_PADDING)
            trailer = f"/Encrypt<</Filter/Standard/V 1/R 2/P {permissions}/O<{owner.hex()}>/U<{user.hex()}>>>"
            trailer += f"/ID[<{file_id.hex()}><{file_id.hex()}>]"
        kids = " ".join(f"{4 + 2 * index} 0 R" for index in range(len(pages)))
        objects = [b"<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode(), _FONT]
        for content in pages:
            number, stream = len(objects) + 2, content.encode()
            if key:
                stream = Arcfour(md5(key + number.to_bytes(3, "little") + b"\0\0").digest()[:10]).encrypt(stream)
            entries = f"/MediaBox[0 0 500 800]/Resources<</Font<</F 3 0 R>>>>/Contents {number} 0 R{page_entries}"
            objects.append(f"<</Type/Page/Parent 2 0 R{entries}>>".encode())
            objects.append(b"<</Length %d>>stream\n%s\nendstream" % (len(stream), stream))
        data, table = bytearray(b"%PDF-1.4\n"), f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
        for number, body in enumerate(objects, 1):
            table += f"{len(data):010} 00000 n \n"
            data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
        end = f"{table}trailer<</Size {len(objects) + 1}/Root 1 0 R{trailer}>>\nstartxref\n{len(data)}\n%%EOF"
        return bytes(data) + end.encode()


@pytest.fixture(scope="session")
def pdf():
    return Pdf


@pytest.fixture(scope="session")
def paragraphs():
    """A small invented agreement."""
    return [
        "某某债券型证券投资基金托管协议",
        "基金管理人：某某基金管理有限公司",
        "一、基金托管人对基金管理人的业务监督和核查",
        "（一）托管人每个交易日查看下列比例：",
        "（1）本基金买入的单个发行人的证券，按市值算不得超过基金资产净值的10%；",
        "（2）回购最长为1年。",
        "（二）行情变化造成越限的，管理人应在10个交易日内调整，并把经过写成书面材料交给托管人存档。",
        "二、基金费用",
        "（一）托管费的年费率是0.05%，应在次月第3日15:00前付清。",
    ]


@pytest.fixture(scope="session")
def read():
    return lambda data: build_document(read_source(data, "sample"))


@pytest.fixture(scope="session")
def content(read):
    """What must not depend on a file's form."""

    def of(data):
        document = read(data)
        return document.cover, [(clause.path, clause.topic, clause.text) for clause in document.clauses]

    return of


@pytest.fixture(scope="session")
def clean(content, paragraphs):
    cover, clauses = content("\n".join(paragraphs).encode())
    assert [path for path, *_ in clauses] == ["1", "1.1", "1.1.1", "1.1.2", "1.2", "2", "2.1"]
    return cover, clauses


@pytest.fixture(scope="session")
def zipped():
    def pack(files, compression=zipfile.ZIP_DEFLATED):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", compression) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
        return buffer.getvalue()

    return pack


@pytest.fixture(scope="session")
def libreoffice(unavailable, tmp_path_factory):
    """Converts UTF-8 text files, and gives the folder of the results."""
    if not shutil.which("soffice"):
        unavailable("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("libreoffice")

    def convert(files, format):
        command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        command += ["--infilter=Text (encoded):UTF8", "--convert-to", format, "--outdir", folder, *files]
        subprocess.run([os.fspath(part) for part in command], check=True, capture_output=True, timeout=300)
        return folder

    return convert
