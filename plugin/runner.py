"""Runs the backend without freezing KiCad."""
from __future__ import annotations

from typing import Any, Callable

import wx

from .backend import Call, Failure

POLL_MS = 30


class Runner(wx.Timer):
    """Runs one call at a time. A new one ends the last, whose answer is never delivered."""

    def __init__(self) -> None:
        super().__init__()
        self._call: Call | None = None

    def run(self, start: Callable[[], Call], done: Callable[[dict[str, Any]], None],
            failed: Callable[[Failure], None], delay_ms: int = 1) -> None:
        self.cancel()
        self._start, self._done, self._failed = start, done, failed
        self.StartOnce(delay_ms)

    def cancel(self) -> None:
        self.Stop()
        if self._call:
            self._call.cancel()
            self._call = None

    def Notify(self) -> None:
        try:
            self._call = self._call or self._start()
            if not self._call.done():
                self.StartOnce(POLL_MS)
                return
            call, self._call = self._call, None
            self._done(call.result())
        except Failure as fault:
            self._failed(fault)
        except OSError as error:
            self._failed(Failure(("", str(error))))
