"""What `--help` prints: an overview, and a page for each verb."""

OVERVIEW = """\
trainctl: experiments in automatic train operation

  trainctl train algo=ston section=rongjing_wanyuan   learn, evaluate and log to MLflow
  trainctl train -m reward.late=0 reward.time_error=0.3,0.6,1,2
                                                      sweep the price of time
  trainctl eval run=RUN section.trip_time_s=105       drive a stored policy in new conditions
  trainctl benchmark algo=ston,mpc seed=0,1,2         score on a frozen suite of cases
  trainctl compare RUN RUN ...                        a table and plots of runs or sweeps
  trainctl show section=file section.path=line.xlsx   see what was read from a file
  trainctl export run=RUN                             write a neural policy as ONNX
  trainctl ui                                         open the runs in MLflow's UI
  trainctl list [GROUP | GROUP=OPTION]                the options, or one option's keys

RUN is a run's folder or its MLflow run id.
Groups: task, algo, section, train, supply, suite, experiment
Each verb has its own help: trainctl train --help
"""

_CONFIG = """
GROUP=OPTION chooses a task, algo, section, train, supply or experiment: see trainctl list.
KEY=VALUE changes a key, such as section.trip_time_s=105: see trainctl list algo=ston.

  seed=N                 of all random draws
  output_dir=PATH        the run's folder; by default a new one under outputs/
  experiment_name=NAME   in MLflow; by default the task
  device=cpu             for torch
  metric=NAME            what hydra/sweeper=optuna optimises
  reward.KEY=WEIGHT      the cruise task's reward: see trainctl list reward

  -m, --multirun         sweep: one run for each combination of comma-separated values
  --config-dir PATH      add your own options and modules from PATH
  --cfg job              show every key and its value, without running
  --hydra-help           Hydra's other flags
"""

PAGES = {
    "train": f"""\
usage: trainctl train [-m] [GROUP=OPTION ...] [KEY=VALUE ...]
       trainctl train resume=RUN

Learn, evaluate, and log to MLflow. resume= goes on with a stopped run, sweep or benchmark.

  trainctl train algo=ston section=rongjing_wanyuan
  trainctl train -m reward.late=0 reward.time_error=0.3,0.6,1,2
  trainctl train -m algo=ston,sac algo.decisions=100000 seed=0,1,2
{_CONFIG}""",
    "eval": f"""\
usage: trainctl eval [-m] [run=RUN] [GROUP=OPTION ...] [KEY=VALUE ...]

Evaluate without learning, and log to MLflow. run= starts from a stored run's config and policy.

  trainctl eval algo=mpc section=yizhuang
  trainctl eval run=RUN section.trip_time_s=105
  trainctl eval -m run=RUN,RUN section.trip_time_s=105,110
{_CONFIG}""",
    "benchmark": """\
usage: trainctl benchmark [algo=A,B] [run=RUN,RUN] [suite=NAME] [seed=0,1,2] [KEY=VALUE ...]

Score algorithms or stored policies on a frozen suite of cases. 100 is the least energy possible.

  trainctl benchmark algo=ston,mpc suite=restricted_v1 seed=0,1,2

  algo=A,B               the entrants. A learner learns each case anew
  run=RUN,RUN            stored policies, or sweeps of them, as entrants
  suite=NAME             see trainctl list suite
  seed=0,1,2             several seeds give a random entrant an interval
  keep_runs=true         keep each run's folder and plots
  batches=N              the jobs into which a launcher splits the work
  output_dir=PATH        the benchmark's folder
  hydra/launcher=joblib  use several cores
  --config-dir PATH      add your own options and modules from PATH
""",
    "compare": """\
usage: trainctl compare RUN [RUN ...] [output_dir=PATH]

Print one table of these runs or sweeps, grouped over seeds. Write it as summary.csv and summary.tex,
with overlay.png, trade_off.png, and learning.png for the runs that learned. Each plot also comes as PDF.
""",
    "show": """\
usage: trainctl show [section=OPTION] [train=OPTION] [KEY=VALUE ...] [output_dir=PATH]

Print what was read of a line, its timetable and a train: the columns and units that were taken,
the stations, the train as it will be driven, and the least running times. Draw line.png and train.png.

  trainctl show section=file section.path=line.xlsx
""",
    "export": """\
usage: trainctl export run=RUN [--config-dir PATH]

Write a run's neural policy as policy.onnx in its folder, log it as a model in MLflow,
and print what its inputs and output mean.
--config-dir names the folder of your own modules, if they have moved.
""",
    "ui": """\
usage: trainctl ui [RUN] [--port PORT]

Serve MLflow's UI on 127.0.0.1, until Ctrl-C. It opens on RUN, which may be a sweep, or else on the runs,
or on a sweep's jobs if that was run last.
The port is the first free one from 5000.
""",
    "list": """\
usage: trainctl list [GROUP | GROUP=OPTION | reward] [--all] [--config-dir PATH]

  trainctl list              every option of every group
  trainctl list algo         one group, with its defaults marked
  trainctl list algo=ston    one option's keys, with their values and meanings
  trainctl list reward       the weights of the cruise task's reward

  --all                      also the options that are kept only for earlier programs
  --config-dir PATH          also your own options
""",
}
