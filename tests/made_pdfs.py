"""Small PDFs for tests."""

from hashlib import md5

from pdfminer.arcfour import Arcfour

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
    def stream(content, entries=""):
        return f"<</Length {len(content)}{entries}>>stream\n{content}\nendstream"

    @staticmethod
    def file(pages, password=None, page_entries="", *, size=(500, 800), fonts="", resources="", catalog="", more=()):
        """With a password, even an empty one, the file is encrypted and forbids editing and copying.

        `page_entries` can be a list, with those of each page. The objects in `more` are numbered from 4.
        """
        trailer, key = "", None
        if password is not None:
            owner, permissions, file_id = b"o" * 32, -44, b"i" * 16
            padded = (password.encode() + _PASSWORD_PADDING)[:32]
            key = md5(padded + owner + permissions.to_bytes(4, "little", signed=True) + file_id).digest()[:5]
            user = Arcfour(key).encrypt(_PASSWORD_PADDING)
            trailer = f"/Encrypt<</Filter/Standard/V 1/R 2/P {permissions}/O<{owner.hex()}>/U<{user.hex()}>>>"
            trailer += f"/ID[<{file_id.hex()}><{file_id.hex()}>]"
        kids = " ".join(f"{4 + len(more) + 2 * index} 0 R" for index in range(len(pages)))
        shared = f"/MediaBox[0 0 {size[0]} {size[1]}]/Resources<</Font<</F 3 0 R{fonts}>>{resources}>>"
        tree = f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]{shared}>>"
        objects = [f"<</Type/Catalog/Pages 2 0 R{catalog}>>".encode(), tree.encode(), _FONT, *map(str.encode, more)]
        each_page = [page_entries] * len(pages) if isinstance(page_entries, str) else page_entries
        for content, entries in zip(pages, each_page, strict=True):
            number, stream = len(objects) + 2, content.encode()
            if key:
                stream = Arcfour(md5(key + number.to_bytes(3, "little") + b"\0\0").digest()[:10]).encrypt(stream)
            objects.append(f"<</Type/Page/Parent 2 0 R/Contents {number} 0 R{entries}>>".encode())
            objects.append(b"<</Length %d>>stream\n%s\nendstream" % (len(stream), stream))
        data, table = bytearray(b"%PDF-1.4\n"), f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
        for number, body in enumerate(objects, 1):
            table += f"{len(data):010} 00000 n \n"
            data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
        end = f"{table}trailer<</Size {len(objects) + 1}/Root 1 0 R{trailer}>>\nstartxref\n{len(data)}\n%%EOF"
        return bytes(data) + end.encode()
