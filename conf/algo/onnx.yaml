# Your own policy for trainctl/Cruise-v2, as an ONNX file: algo.path.
name: onnx
_tasks_:
  cruise: trainctl:cruise/onnx

path: ???
guided: false  # true if a rule or a planner helped it to learn
