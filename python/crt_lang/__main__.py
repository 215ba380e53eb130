"""The command `crt`."""

import os
import signal
import sys

from ._native import command


def main() -> None:
    # The command handles Ctrl-C itself, unless its parent has asked that it be ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    script = os.path.abspath(sys.argv[0])
    launcher = [sys.executable, "-m", "crt_lang"] if __name__ == "__main__" else [script]
    sys.exit(command(launcher, sys.argv[1:]))


if __name__ == "__main__":
    main()
