"""The shield between any policy and the train."""
