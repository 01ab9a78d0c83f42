"""The `plyground` command. Private as Python: the contract is its flags and its output.

Each command imports what it needs when it runs, so that `--help` starts fast.
"""

import gc
import io
import os
import sys

_BAD_INPUT, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141


def main() -> None:
    try:
        sys.exit(_run())
    except KeyboardInterrupt:
        _exit_at_once(_INTERRUPTED)
    except BrokenPipeError:
        os._exit(_BROKEN_PIPE)


def _run() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's idle threads would spin
    gc.set_threshold(10_000)  # or it collects a hundred times during the imports
    if isinstance(sys.stdout, io.TextIOWrapper):  # names may not fit the locale's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    from plyground.clients.cli.app import app

    try:
        app(prog_name="plyground")
    except SystemExit as ending:
        if ending.code == _INTERRUPTED:
            _exit_at_once(_INTERRUPTED)
        raise
    except Exception as error:
        from plyground.clients.terminal.refusals import explained
        from plyground.clients.terminal.text import harmless
        from plyground.games import InputError
        from plyground.games.users.blame import blamed
        from plyground.protocol.codec import ServerError
        from plyground.protocol.faults import EntrantError

        shown = blamed(error) or error
        is_expected = isinstance(shown, InputError | ServerError | EntrantError | ConnectionError)
        if not is_expected or isinstance(error, BrokenPipeError):
            raise
        print(f"Error: {harmless(explained(shown))}", file=sys.stderr)
        return _BAD_INPUT
    return 0


def _exit_at_once(status: int) -> None:
    """A compilation may still be running in a thread, and cannot be asked to stop."""
    sys.stdout.flush()
    print(file=sys.stderr, flush=True)
    os._exit(status)
