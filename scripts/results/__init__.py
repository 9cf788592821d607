"""The tables and figures of docs/results.md, a module for each topic."""
