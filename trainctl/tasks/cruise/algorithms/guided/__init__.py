"""The learners whose `algo` names end in `_guided`."""
