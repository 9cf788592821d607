"""Sections, trains and their motion. SI units throughout."""
