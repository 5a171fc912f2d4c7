"""The `springscale` command."""

import signal
import sys

from . import _core


def main() -> int:
    # The command catches Ctrl-C where it has answers to save, and is ended by it elsewhere.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.command(["springscale", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
