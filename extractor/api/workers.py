"""Runs jobs in processes of their own, so that one that crashes or hangs costs only itself.

Each worker is a fresh interpreter on every system. `multiprocessing` would run the caller's script again in each
where it cannot fork, and its pools can neither stop one job nor outlive one crash.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, BinaryIO, Self, TypeVar

from extractor.errors import DocumentError

T = TypeVar("T")
# Past this the one writer is the bottleneck, and each worker holds a few hundred megabytes.
_MOST_BY_DEFAULT = 8


class TimeLimitError(DocumentError):
    """A job was stopped when its time was up."""


def default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_BY_DEFAULT)


def _attempt(file: str, function: Callable[..., T], arguments: tuple[Any, ...]) -> T | DocumentError:
    try:
        return function(*arguments)
    except DocumentError as error:
        return error
    except MemoryError:
        return DocumentError(file, "needs more memory than there is", "内存不足，无法读取")
    except Exception as error:
        name = type(error).__name__
        refusal = DocumentError(file, f"could not be read: unexpected {name}: {error}", f"读取时发生意外错误：{name}")
        refusal.add_note(traceback.format_exc())
        return refusal


class Workers:
    """Up to `count` processes, each started when first needed. With 0, jobs run unguarded in this process."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count) if count else None
        self._workers = [_Worker() for _ in range(count)]
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        for worker in self._workers:
            worker.retire()
        if self._threads:
            self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.reap()

    def submit(
        self, file: str, seconds: float, function: Callable[..., T], *arguments: Any
    ) -> Future[T | DocumentError]:
        """Whatever goes wrong with the job comes back as a `DocumentError` about `file`."""
        if self._threads:
            return self._threads.submit(self._run, file, seconds, function, arguments)
        done: Future[T | DocumentError] = Future()
        done.set_result(_attempt(file, function, arguments))
        return done

    def _run(self, file: str, seconds: float, function: Callable[..., T], arguments: tuple[Any, ...]) -> Any:
        worker = self._idle.get()
        try:
            return worker.run(file, seconds, function, arguments)
        finally:
            self._idle.put(worker)


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._retired = False
        self._starting = threading.Lock()

    def run(self, file: str, seconds: float, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        process = self._started()
        assert process.stdin and process.stdout
        late = threading.Event()

        def give_up() -> None:
            late.set()
            _kill(process)

        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), give_up)
        timer.start()
        try:
            pickle.dump(pickle.dumps((file, function, arguments)), process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.reap()
            if late.is_set():
                cause = f"was not read within {seconds:.0f} seconds; --timeout allows more"
                return TimeLimitError(file, cause, f"超过{seconds:.0f}秒仍未读完，已停止")
            cause = f"crashed the process that was reading it (exit code {process.returncode})"
            return DocumentError(file, cause, "读取该文件的进程意外退出")
        finally:
            timer.cancel()
            timer.join()
            if late.is_set():
                self.reap()

    def retire(self) -> None:
        with self._starting:
            self._retired = True
            if process := self._process:
                _kill(process)

    def reap(self) -> None:
        process, self._process = self._process, None
        if process:
            _kill(process)
            with suppress(OSError):
                process.__exit__(None, None, None)
            process.wait()

    def _started(self) -> "subprocess.Popen[bytes]":
        with self._starting:
            if self._retired:
                raise RuntimeError("the workers have been stopped")
            if self._process and self._process.poll() is not None:
                self.reap()
            if self._process is None:
                # -P keeps the working folder, which may hold anybody's files, off the worker's import path.
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=_environment(),
                    start_new_session=True,
                )
            return self._process


def _kill(process: "subprocess.Popen[bytes]") -> None:
    """With the programs that it has started, such as LibreOffice, where the system can."""
    if sys.platform != "win32" and process.returncode is None:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _environment() -> dict[str, str]:
    # numpy would start a thread for every core in every worker, and none has any work for them.
    return {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}


def serve() -> None:
    """A worker's life: jobs in on standard input, results out on standard output."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Nothing that a library prints, or a program that it starts reads, may touch the two pipes.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(requests, jobs), daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            pickle.dump(_attempt(*pickle.loads(jobs.get())), results)
            results.flush()
    os._exit(0)


def _receive(requests: BinaryIO, jobs: "queue.SimpleQueue[bytes]") -> None:
    """Also ends the worker, even in mid-job, when its parent has gone."""
    try:
        while True:
            jobs.put(pickle.load(requests))
    finally:
        os._exit(0)
