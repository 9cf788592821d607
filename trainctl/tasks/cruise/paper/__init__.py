"""Zhou et al.'s state, action and reward."""
