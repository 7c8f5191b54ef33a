"""Parse the command line. Each command imports what it needs, so ``--help`` is quick."""

import argparse
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from .. import __version__
from ..papers import STUDIES

_EVERYONE = "population"
_SOURCES = "physionet, physionet-movement, speller, akimpech, bci4-2b or moabb:ClassName"


_USUAL = STUDIES[:-1]
_STUDIES_HELP = f"by default {', '.join(_USUAL)}; {STUDIES[-1]} runs only if you name it"


def _paper(text: str) -> str:
    matches = [paper for paper in STUDIES if paper.startswith(text.lower())]
    if len(matches) != 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not one of {', '.join(STUDIES)}")
    return matches[0]


def _subjects(text: str) -> list[int | str]:
    """Read numbers, spans of numbers and names, as in "1-20,42,anna"."""
    if text == _EVERYONE:
        from ..datasets._public._course import POPULATION

        return list(POPULATION)
    numbers: set[int] = set()
    names = []
    for part in map(str.strip, text.split(",")):
        span = re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", part)
        if span and (inside := range(int(span[1]), int(span[2] or span[1]) + 1)):
            numbers.update(inside)
        else:
            names.append(part)
    return [*sorted(numbers), *names]


def _events(text: str) -> dict[str, str]:
    pairs = [[word.strip() for word in part.split("=", 1)] for part in text.split(",")]
    if not all(len(pair) == 2 and all(pair) for pair in pairs) or len(dict(pairs)) < len(pairs):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a list such as T1=left_hand,T2=right_hand, with each code once"
        )
    return dict(pairs)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("bcikit", description="Feature selection for EEG BCIs.")
    parser.add_argument("--version", action="version", version=f"bcikit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser("lab", help="copy the course into a folder and open JupyterLab")
    lab.add_argument("folder", type=Path, metavar="DIR", help="notebooks already there are kept")
    kind = lab.add_mutually_exclusive_group()
    kind.add_argument("--student", action="store_true", help="leave out the solutions, from now on")
    kind.add_argument(
        "--nbgrader", action="store_true", help="write nbgrader's source notebooks; opens nothing"
    )
    lab.add_argument(
        "--install-from", metavar="URL", help="add a first cell that installs the kit, as for Colab"
    )
    lab.add_argument("--no-open", action="store_true", help="only copy")

    fetch = commands.add_parser("fetch", help="download the course's recordings (about 90 MB)")
    fetch.add_argument("--check", action="store_true", help="only say what is cached")
    fetch.add_argument(
        "--subjects",
        type=_subjects,
        nargs="?",
        const=_EVERYONE,
        metavar="LIST",
        help="also these PhysioNet subjects, such as 1-20,42; with no list, the 96 (740 MB)",
    )
    fetch.add_argument("--data", metavar="SOURCE", help=f"get this instead: {_SOURCES}")

    run = commands.add_parser("reproduce", help="run the papers' protocols, and write a scorecard")
    run.add_argument("papers", nargs="*", type=_paper, metavar="PAPER", help=_STUDIES_HELP)
    run.add_argument("--out", type=Path, required=True, metavar="DIR")
    size = run.add_mutually_exclusive_group()
    size.add_argument("--full", action="store_true", help="use the published sizes and repeats")
    size.add_argument(
        "--population", action="store_true", help="run 96 people; resumes if interrupted"
    )
    run.add_argument("--jobs", type=int, default=1, metavar="N", help="processes; -1 for all cores")
    run.add_argument("--seed", type=int, default=0, metavar="N")
    run.add_argument(
        "--subjects",
        type=_subjects,
        metavar="LIST",
        help="of --data (default: all), or of PhysioNet (default: 1-5, or the 96)",
    )
    run.add_argument(
        "--data", metavar="SOURCE", help=f"run on everyone in a folder, or in {_SOURCES}"
    )
    run.add_argument(
        "--events",
        type=_events,
        metavar="CODE=NAME,...",
        help="name the events of a folder's files, as in T1=left_hand,T2=right_hand,T0=rest",
    )
    run.add_argument("--dask", metavar="ADDRESS", help="run on the cluster with this scheduler")
    return parser


def _plain_warning(message: object, *where: object, **more: object) -> str:
    return f"bcikit: warning: {message}\n"


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, and return its exit status.

    Examples
    --------
    >>> main(["reproduce", "--out", "results"])  # doctest: +SKIP
    """
    parser = _parser()
    args = parser.parse_args(argv)
    if args.command != "lab" and args.data is None:
        if wrong := [subject for subject in args.subjects or () if subject not in range(1, 110)]:
            parser.error(f"--subjects is a list such as 1-20,42 from 1 to 109; got {wrong[0]!r}")
        if getattr(args, "events", None):
            parser.error("--events names the events of --data, so give that too")
    usual = warnings.formatwarning
    warnings.formatwarning = _plain_warning
    try:
        if args.command == "fetch":
            from ._fetch import fetch

            return fetch(args.data, args.subjects or (), args.check)
        if args.command == "lab":
            from ._lab import copy_course, open_lab

            kind = "student" if args.student else "nbgrader" if args.nbgrader else None
            copy_course(args.folder, kind, args.install_from)
            return 0 if args.no_open or args.nbgrader else open_lab(args.folder)
        if args.jobs == 0 or args.seed < 0:
            parser.error("--jobs cannot be 0, and --seed cannot be negative")
        from ._reproduce import reproduce

        settings = {"full": args.full, "random_state": args.seed, "subjects": args.subjects}
        if args.data is not None:
            settings |= {"population": not args.full, "data": args.data, "events": args.events}
        else:
            default = _EVERYONE if args.population else "1-5"
            settings["subjects"] = args.subjects or _subjects(default)
            if args.population:
                settings["population"] = True
        papers = list(dict.fromkeys(args.papers or _USUAL))
        reproduce(papers, args.out, settings, args.jobs, args.dask)
    except (OSError, ValueError) as error:
        print(f"bcikit: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("bcikit: interrupted. What was finished has been kept.", file=sys.stderr)
        return 130
    finally:
        warnings.formatwarning = usual
    return 0
