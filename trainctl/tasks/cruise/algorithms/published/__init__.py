"""The three methods as Zhou et al. published them, for `experiment=cruise_paper`."""
