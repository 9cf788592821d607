# Your own policy for trainctl/Cruise-v2, as an ONNX file: algo.path.
name: onnx
_tasks_:
  cruise: trainctl:cruise/onnx

path: ???
inputs: null  # those that it learned with; null is what trainctl export noted in the file, or else [section]
timekeeping: null  # that it learned with; null is what trainctl export noted in the file, or else rehearsed
guided: false  # true if a rule or a planner helped it to learn
