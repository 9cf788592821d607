"""Unpacking workbooks. This runs as a process of its own, so it imports nothing else of trainctl."""
