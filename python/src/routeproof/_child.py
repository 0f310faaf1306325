"""One `routeproof serve --stdio`, which threads may share."""

import contextlib
import functools
import itertools
import json
import os
import queue
import select
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Sequence
from typing import IO, Any

from ._errors import Error, InputError
from ._program import CREATION_FLAGS, failure, program

OK, OWN_FAULT = 200, 500
POLL_MILLISECONDS = 10  # how long a second thread may have to wait for its first request
GREETING = 0  # the id of the line that says that the networks are read


class Child:
    """It is ready once it has been made, and ends when it is closed or when this process ends.

    While only one thread calls, it reads its own replies, since waking another takes longer than most answers do.
    Otherwise, and on Windows, a reader thread does. Signals never reach that one, so Ctrl-C loses no one else's reply.
    """

    def __init__(self, arguments: Sequence[str]) -> None:
        self._stderr = tempfile.TemporaryFile()
        self._process = subprocess.Popen(
            [program(), "serve", "--stdio", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stderr,
            bufsize=0,  # A request that Ctrl-C cuts short must leave nothing behind in a buffer.
            start_new_session=True,  # Ctrl-C at a terminal is for Python, which cancels one request.
            creationflags=CREATION_FLAGS,
        )
        assert self._process.stdin is not None and self._process.stdout is not None
        self._stdin: IO[bytes] = self._process.stdin
        self._stdout: IO[bytes] = self._process.stdout
        self._descriptor = self._stdout.fileno()
        self._ids = itertools.count(GREETING + 1)
        self._writing = threading.Lock()
        self._waiting: dict[int, queue.SimpleQueue[dict[str, Any]]] = {GREETING: queue.SimpleQueue()}
        self._ended: Error | None = None
        self._reading = threading.RLock()
        # A buffered reader would hold its lock while it waits, and a forked process could not close it.
        self._chunks = iter(functools.partial(self._stdout.read, 1 << 16), None)
        self._unread: list[bytes] = []
        self._reader: threading.Thread | None = None
        self._only_caller: int | None = threading.get_ident()
        _children.add(self)
        try:
            if hasattr(select, "poll"):
                self._poll = select.poll()
                self._poll.register(self._descriptor, select.POLLIN)
            else:
                self._start_reader()
            self._reply(GREETING)
        except BaseException:
            self.close()
            raise
        del self._waiting[GREETING]

    @property
    def alive(self) -> bool:
        if self._ended is not None or self._only_caller is None:
            return self._ended is None
        # No one reads between requests, so look for a hang-up. Ctrl-C could leave Popen.poll locked.
        hang_up = select.poll()
        hang_up.register(self._descriptor, select.POLLHUP)
        return not hang_up.poll(0)

    def call(self, request: dict[str, Any]) -> Any:
        """Sends a request, and returns the body of its reply."""
        if self._reader is None and threading.get_ident() != self._only_caller:
            self._start_reader()
        number = next(self._ids)
        line = json.dumps({"id": number, **request}, separators=(",", ":")) + "\n"
        self._waiting[number] = queue.SimpleQueue()
        try:
            self._write(line)
            return self._reply(number)
        except Error:
            raise
        except BaseException:
            self._write(f'{{"id":{number},"cancel":true}}\n')
            raise
        finally:
            del self._waiting[number]

    def close(self) -> None:
        if self._ended is None:
            self._ended = Error("the network was closed")
            self._process.kill()
            self._process.wait()
            with self._reading:
                if self._reader is None:
                    self._close_files()

    def _write(self, line: str) -> None:
        # The first line break ends any request that Ctrl-C cut short.
        data = memoryview(("\n" + line).encode())
        with self._writing, contextlib.suppress(OSError, ValueError):  # The reader reports a child that has ended.
            while data:
                data = data[self._stdin.write(data) :]

    def _reply(self, number: int) -> Any:
        while self._ended is None:
            if self._waiting[number].empty() and self._read_as_only_caller():
                continue
            try:
                reply = self._waiting[number].get(timeout=0.1)  # Windows cannot interrupt an endless wait.
            except queue.Empty:
                continue
            if reply["status"] == OK:
                return reply["body"]
            raise (Error if reply["status"] == OWN_FAULT else InputError)(reply["body"]["detail"])
        raise self._ended

    def _read_as_only_caller(self) -> bool:
        with self._reading:
            if self._only_caller is None:
                return False
            if self._ended is None and self._poll.poll(POLL_MILLISECONDS) and not self._read():
                self._note_end()
            return True

    def _start_reader(self) -> None:
        self._only_caller = None  # That one now lets go of the lock.
        with self._reading:
            if self._reader is None and self._ended is None:
                reader = threading.Thread(target=self._read_to_end, name="routeproof", daemon=True)
                reader.start()
                self._reader = reader

    def _read_to_end(self) -> None:
        while self._read():
            pass
        self._note_end()

    def _read(self) -> bool:
        """Delivers the replies that the next chunk completes. It returns False at the end of the output."""
        self._unread.extend(itertools.islice(self._chunks, 1))  # In one step, so that Ctrl-C cannot drop the chunk.
        chunk = self._unread[-1]
        if b"\n" in chunk:
            *lines, rest = b"".join(self._unread).split(b"\n")
            self._unread = [rest]
            for line in lines:
                self._deliver(json.loads(line))
        return bool(chunk)

    def _note_end(self) -> None:
        exit_code = self._process.wait()
        self._stderr.seek(0)
        self._ended = self._ended or failure(exit_code, self._stderr.read().decode(errors="replace"))
        self._close_files()

    def _deliver(self, reply: dict[str, Any]) -> None:
        waiter = self._waiting.get(reply["id"])
        if waiter is not None:  # No one waits for a request that was cancelled.
            waiter.put(reply)

    def _close_files(self) -> None:
        for file in (self._stdin, self._stdout, self._stderr):
            file.close()

    def _disown(self) -> None:
        self._ended = Error("the program belongs to the process that this one was forked from")
        self._close_files()


_children: weakref.WeakSet[Child] = weakref.WeakSet()


def _disown_all() -> None:
    """A forked process must neither take its parent's replies nor keep its children alive."""
    for child in _children:
        child._disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
