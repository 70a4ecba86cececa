"""The `statecons` command."""

import argparse
import logging
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from statecons import __version__
from statecons.errors import InputError, StateconsError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="statecons", description="Annual retail consumption for every U.S. state."
    )
    parser.add_argument("--version", action="version", version=f"statecons {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    read = commands.add_parser("read", help="print a table as the pipeline will see it")
    read.add_argument("table", metavar="TABLE", help="a template's name, or a series of your own")
    read.add_argument("files", metavar="FILE", type=Path, nargs="+")
    read.set_defaults(command=_read)
    return parser


def _read(options: argparse.Namespace) -> int:
    from statecons.settings import indicator_settings, load_settings
    from statecons.tables.catalogue import TABLES
    from statecons.tables.reader import read_own_table

    if options.table not in (*TABLES, "indicator"):
        known = [*TABLES, *indicator_settings(load_settings(file=Path("config.yaml")))]
        if options.table not in known:
            hint = "".join(f" Is it {name}?" for name in get_close_matches(options.table, known, 1))
            raise InputError(
                f"There is no table {options.table}.{hint} Tables: {', '.join(known)}."
            )
    table = read_own_table(options.table, options.files)
    sys.stdout.buffer.write(
        table.to_csv(index=False, float_format="%.15g", lineterminator="\n").encode()
    )
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    logging.basicConfig(format="%(message)s")
    logging.getLogger("statecons").setLevel(logging.INFO)
    try:
        return options.command(options)
    except BrokenPipeError:
        return 0
    except (StateconsError, OSError) as fault:
        print(fault, file=sys.stderr)
        return 1
