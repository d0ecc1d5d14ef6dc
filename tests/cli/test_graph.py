import json
import shlex

import pytest
from click.testing import CliRunner

from extractor.cli import main
from tests.duty_samples import library_of, samples


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    folder = tmp_path_factory.mktemp("graph")
    library_of(folder, *samples()).close()
    return folder / "tuoguan.db"


@pytest.fixture
def run(database, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, shlex.split(line), env={"TUOGUAN_DB": str(database)})


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("graph 青岚", "监管机构"),
        ("graph --lang en 青岚", "Breach by the manager"),
        ("graph owes 青岚 --from custodian --to regulator", "按行为：报告"),
        ("graph owes 青岚 --from holders --to custodian", "未读到"),
        ("graph chains 青岚 --event breach", "如未履行"),
        ("graph chains 青岚 --event 估值错误 --lang en", "Pricing error"),
        ("graph losses 青岚 --party custodian", "免责"),
        ("graph peers 栖梧", "与 4 份协议比较"),
        ("graph peers 栖梧 青岚 --lang en", "Against 1 peers"),
        ("graph institution 云汀", "松涧基金"),
        ("due 青岚", "passive_breach"),
        ("due 青岚 --event passive_breach --on 2024-02-01", "2024-02-23"),
        ("due 青岚 --event passive_breach --on 2024-02-01", "按上海证券交易所交易日计算"),
        ("due 青岚 --event termination --on 2024-02-01 --working-days state --lang en", "2024-03-19"),
        ("due 青岚 --event shadow_deviation --on 2024-02-01", "未读到"),
        ("calendar --year 2060 --custodian 云汀", "暂定"),
    ],
)
def test_a_command_answers_as_a_table_and_as_json(run, line, shown):
    result = run(line)
    assert result.exit_code == 0, result.output
    assert shown in result.stdout
    assert isinstance(json.loads(run(f"{line} --json").stdout), dict | list)


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("graph 青岚 -o out.graphml", b"<?xml"),
        ("graph 青岚 松涧 -o out.json", b"{"),
        ("graph 青岚 -o out.SVG", b"<svg"),
        ("graph chains 青岚 --event breach -o out.svg", b"<svg"),
        ("graph institution 云汀 -o out.graphml", b"<?xml"),
        ("calendar --year 2024 -o out.xlsx", b"PK"),
        ("calendar 青岚 --year 2024 -o out.ics", b"BEGIN:VCALENDAR"),
        ("due 青岚 --event termination --on 2024-02-01 -o out.ics", b"BEGIN:VCALENDAR"),
    ],
)
def test_the_ending_chooses_the_format(run, tmp_path, line, start):
    assert run(line).exit_code == 0
    assert (tmp_path / line.split()[-1]).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("graph 青岚 -o out.png", "must end in"),
        ("graph 青岚 松涧 -o out.svg", "several funds"),
        ("graph 无此基金", "no fund"),
        ("graph 青岚 -o missing/out.svg", "cannot be written"),
        ("graph chains 青岚 --event eclipse", "unknown event"),
        ("graph chains 青岚 --number 9999 -o out.svg", "no chain"),
        ("graph chains 青岚 --clause 99.9", "no clause"),
        ("graph owes 青岚 --from nobody", "unknown party"),
        ("graph peers 青岚 --custodian 无此银行", "no peers"),
        ("due 青岚 --on 2024-02-01", "--event"),
        ("due 青岚 --event termination --on 01/02/2024", "no date"),
        ("due 青岚 --event shadow_deviation --on 2024-02-01 -o out.ics", "no deadline has a date"),
        ("calendar --year 0", "out of range"),
        ("calendar --year 2024 --holidays none.txt", "none.txt"),
    ],
)
def test_a_mistake_gets_one_line_and_no_file(run, tmp_path, line, cause):
    result = run(line)
    assert result.exit_code == 1
    (message,) = result.stderr.splitlines()
    assert cause in message
    assert list(tmp_path.iterdir()) == []
