"""How long a learner practises, and how often its policy is evaluated."""

from typing import NamedTuple


class Pace(NamedTuple):
    """Learning ends at `decisions` or at `episodes`, whichever is sooner. One of the two may be None."""

    decisions: int | None
    episodes: int | None
    rollout: int  # the decisions between two fits
    updates_a_fit: int
    evaluate_every: int  # updates

    def updates(self, decisions: int) -> int:
        return decisions // self.rollout * self.updates_a_fit

    def share_done(self, decisions: int, episodes: int) -> float:
        counts = (decisions, self.decisions), (episodes, self.episodes)
        return min(max(done / most if most else 1.0 for done, most in counts if most is not None), 1.0)

    def progress(self, decisions: int, episodes: int) -> tuple[str, int, int]:
        """For the bar: what is counted, how far it is, and its end."""
        if self.decisions is None:
            return "episodes", min(episodes, self.episodes or 0), self.episodes or 0
        return "decisions", min(decisions, self.decisions), self.decisions
