"""Lets Ctrl-C stop a solve.

Python runs a signal's handler only once a C call has returned, but it writes the signal's number to the wake-up descriptor at
once. A thread waits there and cancels the solve, which then returns to meet its KeyboardInterrupt.
"""
import signal
import socket
import threading
from collections.abc import Callable


class Interrupter:
    """Runs the main thread's calls."""

    def __init__(self, cancel: Callable[[], object]) -> None:
        self._reader, self._writer = socket.socketpair()
        self._reader.settimeout(None)
        self._writer.setblocking(False)
        threading.Thread(target=self._watch, args=[cancel], name="frackernel-interrupt", daemon=True).start()

    def run(self, call: Callable[[], int]) -> int:
        """A program that has its own handler or its own descriptor keeps them, and its call runs to the end."""
        if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            return call()
        previous = -1
        try:
            previous = signal.set_wakeup_fd(self._writer.fileno())
            if previous != -1:
                signal.set_wakeup_fd(previous)
            return call()
        finally:
            if previous == -1:
                signal.set_wakeup_fd(-1)

    def _watch(self, cancel: Callable[[], object]) -> None:
        while numbers := self._reader.recv(64):
            if signal.SIGINT in numbers:
                cancel()
