# The timetable as it is.
name: given
_tasks_:
  service: trainctl:service/given
