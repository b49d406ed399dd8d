"""What all commands share: the parser, common options, and printing."""

import argparse
import json
import sys
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any, NoReturn

from tollkit._util.cores import has_threads

DEFAULT_TIME_LIMIT = 60.0


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any):
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(formatter_class=formatter, allow_abbrev=False, **settings)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Parse as usual, but let an optional file follow an option, as in ``NET --json TRIPS``."""
        found, rest = super().parse_known_args(args, namespace)
        for action in self._get_positional_actions():
            vacant = action.nargs == "?" and getattr(found, action.dest) is None
            if vacant and rest and not rest[0].startswith("-"):
                setattr(found, action.dest, rest.pop(0))
        return found, rest

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def command(
    commands: Any, name: str, run: Callable[[Any], int | None], summary: str, *examples: str
) -> Parser:
    lines = "".join(f"\n  tollkit {name} {example}" for example in examples)
    epilog = f"example{'s' * (len(examples) > 1)}:{lines}"
    parser: Parser = commands.add_parser(name, help=summary, description=summary, epilog=epilog)
    parser.set_defaults(run=run)
    return parser


def add_json(parser: Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_search_options(parser: Parser, solver: bool = True) -> None:
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="seconds for the whole solve, or inf (default: 60); Ctrl-C also gives the best so far",
    )
    if solver:
        parser.add_argument(
            "--solver", metavar="NAME", help="any solver that PuLP knows (default: HiGHS)"
        )
    parser.add_argument("--seed", type=int, default=0, help="seed of the search (default: 0)")


def complain(message: object, status: int) -> int:
    """Print one line on standard error, whatever a user's label holds, and return `status`."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(message))
    print(f"tollkit: {text}", file=sys.stderr)
    return status


def report(as_json: bool, fields: Mapping[str, Any], summary: str) -> None:
    """Print a result for a program or for a person. In JSON, fractions become floats."""
    print(json.dumps(fields, default=float, allow_nan=False) if as_json else summary)


class Progress:
    """A line on standard error: rewritten in place on a terminal, and repeated rarely in a log."""

    def __init__(self) -> None:
        self._text, self._width, self._done = "working", 0, threading.Event()
        self._ticker = threading.Thread(target=self._tick, daemon=True)

    def show(self, text: str) -> None:
        self._text = text

    def _tick(self) -> None:
        start, terminal = time.monotonic(), sys.stderr.isatty()
        while not self._done.wait(0.5 if terminal else 5):
            line = f"{time.monotonic() - start:5.0f} s  {self._text}"
            if terminal:
                print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
                self._width = len(line)
            else:
                print(line, file=sys.stderr, flush=True)

    def __enter__(self) -> "Progress":
        if has_threads():
            self._ticker.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._ticker.is_alive():
            self._ticker.join()
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
