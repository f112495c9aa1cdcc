"""The entry point: where errors and Ctrl-C become a line of text and an exit status."""

import io
import logging
import os
import signal
import sys
import threading
from collections.abc import Sequence
from typing import NoReturn

from app.errors import BAD_INPUT, INTERRUPTED, bad_input


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run a command. Results go to standard output, and all else to standard error."""
    try:
        _prepare_process()
        from app.commands import command_line

        arguments = sys.argv[1:] if arguments is None else arguments
        command_line(arguments)(arguments, prog_name="vodis")
    except KeyboardInterrupt:
        _leave(INTERRUPTED)
    except SystemExit as leaving:
        _leave(int(leaving.code or 0))
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ValueError as error:
        if not isinstance(error, bad_input()):
            raise
        _fail(str(error))
    sys.exit(0)


def _leave(status: int) -> NoReturn:
    """After Ctrl-C, do not wait for a thread that is still loading or recognising."""
    if status == INTERRUPTED:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for thread in threading.enumerate():
            if not thread.daemon and thread is not threading.current_thread():
                thread.join(0.5)
                if thread.is_alive():
                    os._exit(status)
    sys.exit(status)


def _fail(message: str) -> NoReturn:
    print(f"vodis: {message}", file=sys.stderr)
    sys.exit(BAD_INPUT)


class _ToStandardError(logging.Handler):
    """Looks the stream up each time, as a live display or a progress bar replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            print(record.getMessage(), file=sys.stderr)
        except OSError:  # Its reader has gone, which is no reason to drop a call.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


_HANDLER = _ToStandardError()


def _prepare_process() -> None:
    # Our matrix products are small, and NumPy's idle threads would spin between them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for package in ("app", "recogniser", "timetable_data"):
        logging.getLogger(package).addHandler(_HANDLER)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace", line_buffering=True)
    if threading.current_thread() is threading.main_thread():
        # As for Ctrl-C: results so far are kept, and the terminal is put back as it was.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
