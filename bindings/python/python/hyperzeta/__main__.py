"""The command `hyperzeta`, which is also `python -m hyperzeta`."""

import signal
import sys

from ._native import run_program


def main() -> None:
    # Python's handler would only take note of Ctrl-C, and the program never looks at that note.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_program(["hyperzeta", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
