"""Zhou et al.'s formulation as published: position and speed as the state, the plain reward, and a replay."""
