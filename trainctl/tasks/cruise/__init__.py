"""Driving from one station to the next."""
