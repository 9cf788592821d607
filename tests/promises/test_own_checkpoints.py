import numpy as np

from trainctl.runs.folder import RunFolder
from trainctl.runs.storage import save_state


def test_a_users_checkpoint_comes_back_as_it_was_saved(tmp_path):
    run = RunFolder(tmp_path)
    save_state(run.checkpoint, {"learner": {"commands": np.arange(3.0), "edition": 2, "runs": {"outlooks": 1}}})
    state = run.saved_state()["learner"]
    assert state.pop("commands").tolist() == [0, 1, 2]
    assert state == {"edition": 2, "runs": {"outlooks": 1}}
