"""The command line. Each verb imports only what it needs, so that help comes at once."""

import pkgutil
import signal
import sys

from trainctl.commands.process import tune_own_process
from trainctl.errors import InputError, RunError, suggest
from trainctl.help import OVERVIEW, PAGES
from trainctl.own_modules import importing
from trainctl.version import __version__

VERBS = {
    "train": "train:train",
    "eval": "train:evaluate",
    "benchmark": "benchmark.verb:benchmark",
    "compare": "compare.verb:compare",
    "show": "show.verb:show",
    "export": "export:export",
    "ui": "ui:ui",
    "list": "listing:list_options",
}
SIGPIPE = 13  # which Windows has no name for


def _dispatch(verb: str, words: list[str]) -> None:
    if verb not in VERBS:
        raise InputError(f"{verb} is not a verb. {suggest(verb, VERBS)}")
    pkgutil.resolve_name(f"trainctl.commands.{VERBS[verb]}")(words)


def run(words: list[str]) -> int:
    """The exit status: 0, 1 if a run failed, 2 for bad input, and 128 plus the number of a signal."""
    if not words or words[0] == "help" or {"-h", "--help"} & set(words):
        print(next((PAGES[word] for word in words[:2] if word in PAGES), OVERVIEW), end="")
        return 0
    if words == ["--version"]:
        print(f"trainctl {__version__}")
        return 0
    from trainctl.own_code import described
    from trainctl.runs.compiling import announcing_compilation
    from trainctl.runs.console import complain, plain_warnings
    from trainctl.runs.signals import Interrupted

    try:
        with plain_warnings(), announcing_compilation(), importing():
            _dispatch(words[0], words[1:])
    except BrokenPipeError:
        return 128 + SIGPIPE
    except (InputError, RunError, OSError) as error:
        complain("error", error)
        return 2 if isinstance(error, InputError) else 1
    except Interrupted as stop:
        return 128 + stop.signal_number
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except Exception as error:
        if not (shown := described(error)):
            raise
        complain("error", f"your code raised an error. Mend it:\n{shown}")
        return 1
    return 0


def main() -> None:
    tune_own_process()
    sys.exit(run(sys.argv[1:]))
