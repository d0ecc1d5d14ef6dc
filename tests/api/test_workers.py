import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from extractor.api.workers import Workers
from extractor.errors import DocumentError

LONG = 120


def results(count, *jobs):
    with Workers(count) as workers:
        futures = [workers.submit(f"{number}.pdf", *job) for number, job in enumerate(jobs)]
        return [future.result() for future in futures]


def test_a_worker_is_another_process_and_is_used_again():
    first, second = results(1, (LONG, os.getpid), (LONG, os.getpid))
    assert first == second != os.getpid()
    assert results(0, (LONG, os.getpid)) == [os.getpid()]


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ((LONG, os._exit, 3), "crashed the process that was reading it (exit code 3)"),
        ((1, time.sleep, 600), "was not read within 1 seconds"),
        ((LONG, int, "甲"), "unexpected ValueError"),
    ],
)
def test_a_crash_a_hang_or_a_bug_costs_one_file(job, cause):
    before, failed, after = results(1, (LONG, abs, -1), job, (LONG, abs, -2))
    assert (before, after) == (1, 2)
    assert isinstance(failed, DocumentError)
    assert (failed.file, cause in failed.cause) == ("1.pdf", True)


def test_what_a_job_prints_does_not_spoil_its_result():
    assert results(1, (LONG, os.write, 1, b"noise"), (LONG, abs, -1)) == [5, 1]


def test_leaving_does_not_wait_for_a_job_that_hangs():
    with Workers(1) as workers:
        pid = workers.submit("a", LONG, os.getpid).result()
        hung = workers.submit("b", 6000, time.sleep, 6000)
    assert hung.done()
    assert not is_running(pid)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
def test_a_worker_ends_when_its_parent_is_killed():
    script = """
import os, time
from extractor.api.workers import Workers
workers = Workers(1)
pid = workers.submit("a", 120, os.getpid).result()
job = workers.submit("b", 6000, time.sleep, 6000)
time.sleep(0.2)
print(pid, flush=True)
job.result()
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        assert is_running(pid)
        parent.kill()
    deadline = time.monotonic() + LONG
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running(pid)
