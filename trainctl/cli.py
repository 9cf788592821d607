"""The command line. Each verb imports only what it needs, so that help comes at once."""

import pkgutil
import signal
import sys

from trainctl.commands.process import tune_own_process
from trainctl.errors import InputError, RunError, suggest
from trainctl.version import __version__

VERBS = {
    "train": "train:train",
    "eval": "train:evaluate",
    "benchmark": "benchmark.verb:benchmark",
    "compare": "compare.verb:compare",
    "show": "show:show",
    "export": "export:export",
    "ui": "ui:ui",
    "list": "listing:list_options",
}
SIGPIPE = 13  # which Windows has no name for
HELP = """\
trainctl: experiments in automatic train operation

  trainctl train algo=ston section=rongjing_wanyuan     learn, evaluate and log to MLflow
  trainctl train -m reward.energy=0.13,3,30 seed=0,1,2  sweep
  trainctl train resume=RUN                             go on with a stopped run or sweep
  trainctl eval run=RUN section.trip_time_s=105         a stored policy, in the same or new conditions
  trainctl eval algo=optimal                            run a controller that needs no training
  trainctl benchmark algo=ston,mpc seed=0,1,2           scores on a frozen suite of cases, with intervals
  trainctl compare RUN RUN ... [output_dir=PATH]        a table and overlaid curves, of runs or sweeps
  trainctl show section=file section.path=line.xlsx     what was read: stations, tables, units, a plot
  trainctl export run=RUN                               a neural policy as ONNX
  trainctl ui [RUN] [--port PORT]                       MLflow's UI on loopback: all runs, one run or a sweep
  trainctl list                                         every option of every group

RUN is a run's folder or its MLflow run id.
Groups: task, algo, section, train, supply, suite, experiment
Top-level keys: seed, output_dir, device, metric, experiment_name, reward.*
Keys of benchmark: suite, algo, run, seed, keep_runs, batches

Hydra's flags work with train and eval, and --config-dir also with benchmark and list:
  --cfg job           show every key and its value, without running
  --config-dir PATH   add your own options from PATH/section/, PATH/algo/, ...
  -m                  sweep over comma-separated values
"""


def _dispatch(verb: str, words: list[str]) -> None:
    if verb not in VERBS:
        raise InputError(f"{verb} is not a verb. {suggest(verb, VERBS)}")
    pkgutil.resolve_name(f"trainctl.commands.{VERBS[verb]}")(words)


def run(words: list[str]) -> int:
    """The exit status: 0, 1 if a run failed, 2 for bad input, and 128 plus the number of a signal."""
    if not words or words[0] == "help" or {"-h", "--help"} & set(words):
        print(HELP, end="")
        return 0
    if words == ["--version"]:
        print(f"trainctl {__version__}")
        return 0
    from trainctl.own_code import described
    from trainctl.runs.compiling import announcing_compilation
    from trainctl.runs.console import complain, plain_warnings
    from trainctl.runs.signals import Interrupted

    try:
        with plain_warnings(), announcing_compilation():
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
