"""A ``bidlab serve`` process, and the lines of JSON that pass to and from it."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import weakref
from collections.abc import Sequence
from typing import IO, Any

from bidlab.messages import BidLabError

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode


def find_executable(given: str | os.PathLike[str] | None = None) -> str:
    """The command that is given, or else the one in the variable BIDLAB, or else ``bidlab`` on the PATH."""
    name = os.fspath(given or os.environ.get("BIDLAB") or "bidlab")
    found = shutil.which(name)
    if found is None:
        raise BidLabError(f"cannot find the command '{name}'. Install the bidlab tool, or set BIDLAB to its path.")
    return found


class Connection:
    """Owns the process, which ends when this is closed or collected."""

    def __init__(self, command: Sequence[str]) -> None:
        # A file rather than a pipe, which would fill up and block the server if nobody read it.
        self._errors = tempfile.TemporaryFile()
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors)
        assert self._process.stdin is not None and self._process.stdout is not None
        self._input, self._output = self._process.stdin, self._process.stdout
        self._finalizer = weakref.finalize(self, _stop, self._process, [self._input, self._output, self._errors])

    def ask(self, request: dict[str, Any] | None) -> dict[str, Any]:
        """Sends a request, unless it is None, and returns the next message."""
        if not self._finalizer.alive:
            raise BidLabError("the connection to BidLab is closed. Make a new environment.")
        line = b"" if request is None else _encode(request).encode() + b"\n"
        try:
            reply = self._exchange(line)
        except BaseException:
            # After an interruption the next reply would answer the wrong request.
            self.close()
            raise
        if "error" in reply:
            raise BidLabError(reply["error"])
        return reply

    def error_output(self) -> str:
        """All that the server has written to stderr."""
        self._errors.seek(0)
        return self._errors.read().decode(errors="replace").strip()

    def close(self) -> None:
        self._finalizer()

    def _exchange(self, line: bytes) -> dict[str, Any]:
        try:
            self._input.write(line)
            self._input.flush()
            reply = self._output.readline()
        except OSError:
            reply = b""
        if not reply.endswith(b"\n"):
            code = self._process.wait()
            raise BidLabError(self.error_output() or f"BidLab stopped with exit code {code}.")
        try:
            message: dict[str, Any] = json.loads(reply.decode())
        except ValueError:
            raise BidLabError(f"expected JSON from 'bidlab serve', but got {reply[:80]!r}.") from None
        return message


def _stop(process: subprocess.Popen[bytes], streams: list[IO[bytes]]) -> None:
    """The server ends by itself when its input does, unless it is deep in a solve."""
    for stream in streams:
        with contextlib.suppress(OSError):
            stream.close()
    try:
        process.wait(timeout=2)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
