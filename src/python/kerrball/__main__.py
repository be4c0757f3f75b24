"""The program `kerrball`, which is linked into the extension module."""

import os
import signal
import sys

from . import _core


def main() -> int:
    # Python's own handlers would delay Ctrl-C, and raise an exception on a closed pipe.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _core.run_program([b"kerrball", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
