"""The commands and their flags."""

from __future__ import annotations

from argparse import Action, ArgumentParser, ArgumentTypeError, HelpFormatter, Namespace
from contextlib import suppress
from functools import partial
from typing import Any

from lo_lsp.semantics.budget import MOST_SECONDS, Budget

_TRACE_FORMATS = ("text", "json", "svg", "tokens", "latex", "mermaid", "itf")
_EXIT = "Exit status: 2 for bad input, else 1 if a check failed, else 3 if a verdict is unknown."


def parse_arguments(arguments: list[str]) -> Namespace:
    parser = _Parser(
        prog="lo-lsp", description="Model-check concurrent protocols written in LO∀.", epilog=_EXIT
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *formats: str) -> ArgumentParser:
        made = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if formats:
            made.add_argument("--format", choices=formats, default=formats[0])
            _add_budget(made)
        return made

    serve = command("serve", "run the language server on standard input and output")
    serve.add_argument("--stdio", action="store_true", help="the default, for clients that pass it")
    serve.add_argument("--clientProcessId", help="accepted for clients that pass it")

    check = command("check", "check specs and nets", "text", "json", "sarif")
    check.add_argument("paths", nargs="+", metavar="PATH", help="a file, a folder, or - for input")
    check.add_argument("--certificate", metavar="FILE", help="save the evidence for one spec")
    check.add_argument(
        "--allow", action="append", default=[], metavar="CODE", help="silence a warning or note"
    )
    check.add_argument(
        "--must-finish", action="store_true", help="a net passes if it reaches its final marking"
    )

    command("fixpoint", "print the paper's fixpoint", "text", "json").add_argument("file")
    command("invariants", "list proved invariants to add", "text", "json").add_argument("file")

    trace = command("trace", "export a trace", *_TRACE_FORMATS)
    trace.add_argument("file")
    trace.add_argument("--of", metavar="LABEL|LINE", help="the statement whose trace it is")

    simulate = command("simulate", "make random runs, which can find a bug but prove nothing")
    simulate.add_argument("file")
    simulate.add_argument("--format", choices=("text", "itf"), default="text")
    for flag, kind, default, text in (
        ("--runs", _count, 200, "how many runs"),
        ("--steps", _count, 50, "the most steps in a run"),
        ("--seed", int, 0, "the same seed gives the same runs"),
    ):
        text += " (default: %(default)s)"
        simulate.add_argument(flag, type=kind, default=default, metavar="N", help=text)

    certify = command("certify", "check saved evidence with the kernel alone")
    certify.add_argument("file")
    certify.add_argument("certificate")
    _add_budget(certify, seconds=600)

    command("convert", "print a mist .spec or a PNML net as .lo").add_argument("net")

    formatter = command("format", "format specs in place")
    formatter.add_argument("paths", nargs="+", metavar="PATH", help="a file, a folder, or -")
    formatter.add_argument("--check", action="store_true", help="only list what would change")
    formatter.add_argument("--spelling", choices=("keep", "ascii", "unicode"), default="keep")

    return parser.parse_args(["serve", *arguments] if arguments[:1] == ["--stdio"] else arguments)


def budget_of(options: Namespace) -> Budget:
    return Budget(options.timeout, max(1, int(options.memory)))


def _add_budget(parser: ArgumentParser, seconds: float = Budget().seconds) -> None:
    for flag, unit, default in (
        ("--timeout", "SECONDS", seconds),
        ("--memory", "MB", Budget().megabytes),
    ):
        text = "for each file (default: %(default)g)"
        parser.add_argument(flag, type=_positive, default=default, metavar=unit, help=text)


def _positive(text: str) -> float:
    with suppress(ValueError):
        if float(text) > 0:
            return min(float(text), MOST_SECONDS)
    raise ArgumentTypeError(f"{text!r} is not a number above 0")


def _count(text: str) -> int:
    with suppress(ValueError):
        if int(text) > 0:
            return int(text)
    raise ArgumentTypeError(f"{text!r} is not a whole number above 0")


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # To find the terminal's width, argparse would import `shutil` and its compressors.
        super().__init__(formatter_class=partial(HelpFormatter, width=80), **options)


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: object) -> None:
        from importlib.metadata import version

        print(f"lo-lsp {version('lo-lsp')}")
        parser.exit()
