from extractor.api.inputs import list_files
from extractor.errors import DocumentError


def test_folders_are_read_in_the_order_of_versions_without_their_litter(tmp_path):
    wanted = ["a/v2.txt", "a/v10.txt", "协议.pdf", "协议(修订).pdf"]
    for name in [*wanted, ".DS_Store", "~$协议.docx", "Thumbs.db", ".git/config", "tuoguan.db", "tuoguan.db-wal"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    assert list_files([tmp_path], tmp_path / "tuoguan.db") == [tmp_path / name for name in wanted]


def test_a_file_named_outright_is_tried_and_an_empty_folder_is_an_error(tmp_path):
    named, empty = list_files([tmp_path / ".hidden", tmp_path], tmp_path / "tuoguan.db")
    assert named == tmp_path / ".hidden"
    assert isinstance(empty, DocumentError)
    assert "no files" in empty.cause
