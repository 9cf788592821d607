"""The command line. Each verb imports only what it needs, so that help comes at once."""

import argparse
import os
import signal
import sys
from pathlib import Path

from trainctl import __version__
from trainctl.commands.collector import relax_collector
from trainctl.errors import InputError, RunError, suggest

VERBS = ("train", "eval", "compare", "show", "export", "ui", "list")
HELP = """\
trainctl: experiments in automatic train operation

  trainctl train algo=ston section=rongjing_wanyuan     learn, evaluate and log to MLflow
  trainctl train -m reward.energy=0.13,3,30 seed=0,1,2  sweep
  trainctl train resume=RUN                             go on with a stopped run, or log it
  trainctl eval run=RUN section.trip_time_s=105         a stored policy, in the same or new conditions
  trainctl eval algo=optimal                            what needs no learning
  trainctl compare RUN RUN ... [output_dir=PATH]        a table and overlaid curves, of runs or sweeps
  trainctl show section=file section.path=line.xlsx     what was read: stations, tables, units, a plot
  trainctl export run=RUN                               a neural policy as ONNX
  trainctl ui [--port PORT]                             MLflow's UI, on loopback
  trainctl list                                         every option of every group

RUN is a run's folder or its MLflow run id.
Groups: task, algo, section, train, experiment. Top-level keys: seed, output_dir, device, metric, reward.*

Hydra's flags work with train and eval:
  --cfg job           show every key and its value, without running
  --config-dir PATH   add your own options from PATH/section/, PATH/algo/, ...
  -m                  sweep over comma-separated values
"""


def _flags(verb: str, words: list[str], **flags: type) -> argparse.Namespace:
    parser = argparse.ArgumentParser(f"trainctl {verb}")
    for name, kind in flags.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=kind)
    return parser.parse_args(words)


def _dispatch(verb: str, words: list[str]) -> None:
    if verb not in VERBS:
        raise InputError(f"{verb} is not a verb. {suggest(verb, VERBS)}")
    if verb == "list":
        from trainctl.config.options import Options

        print(Options(_flags(verb, words, config_dir=Path).config_dir).listing())
    elif verb == "show":
        from trainctl.commands.show import show

        show(words)
    elif verb == "ui":
        from trainctl.commands.ui import serve

        serve(_flags(verb, words, port=int).port)
    else:
        from trainctl.commands import verbs

        if verb == "compare":
            verbs.compare(words)
        elif verb == "export":
            verbs.export(words)
        else:
            verbs.run("train" if verb == "train" else "eval", words)


def run(words: list[str]) -> int:
    """The exit status: 0, 1 if a run failed, 2 for bad input, and 128 plus the number of a signal."""
    if not words or words[0] == "help" or {"-h", "--help"} & set(words):
        print(HELP, end="")
        return 0
    if words == ["--version"]:
        print(f"trainctl {__version__}")
        return 0
    from trainctl.runs.console import complain, plain_warnings
    from trainctl.runs.signals import Interrupted

    try:
        with plain_warnings():
            _dispatch(words[0], words[1:])
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except (InputError, RunError, OSError) as error:
        complain("error", error)
        return 2 if isinstance(error, InputError) else 1
    except Interrupted as stop:
        return 128 + stop.signal_number
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    return 0


def main() -> None:
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")  # the arrays are small; a sweep's jobs inherit this too
    relax_collector()
    sys.exit(run(sys.argv[1:]))
