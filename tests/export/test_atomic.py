import errno

import pytest

from extractor.errors import InputError
from extractor.export.atomic import atomic_path, write_atomically


def test_a_file_is_replaced_whole_and_keeps_its_permissions(tmp_path):
    target = tmp_path / "对比.csv"
    target.write_text("old")
    target.chmod(0o600)
    mode = target.stat().st_mode
    write_atomically(target, "新\r\n")
    assert (target.read_bytes(), target.stat().st_mode) == ("新\r\n".encode(), mode)
    assert list(tmp_path.iterdir()) == [target]


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space left on device"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_fault_halfway_leaves_the_old_file_and_nothing_else(tmp_path, fault, raised):
    target = tmp_path / "memo.docx"
    target.write_text("old")
    with pytest.raises(raised), atomic_path(target) as draft:
        draft.write_text("half")
        raise fault
    assert target.read_text() == "old"
    assert list(tmp_path.iterdir()) == [target]


@pytest.mark.parametrize("name", ["missing/memo.docx", "folder"])
def test_a_place_that_cannot_be_written_is_named(tmp_path, name):
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match=r"(memo\.docx|folder): cannot be written"):
        write_atomically(tmp_path / name, b"")
    assert [each.name for each in tmp_path.rglob("*")] == ["folder"]
