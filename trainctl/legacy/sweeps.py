"""Sweeps of format 1, which stored no plan."""

from collections.abc import Mapping, Sequence


def words_of_the_other_jobs(words: Sequence[str], swept: Mapping[str, str]) -> list[str]:
    """To apply to the first job's config: the defaults were not today's, and the others differ only as swept."""
    kept = [word for word in words if word.startswith(("hydra", "metric=")) or "${" in word]
    return [*kept, *(f"++{key}={values}" for key, values in swept.items())]
