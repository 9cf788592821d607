"""Many configs that differ in a few values. Hydra takes longer to compose one than a baseline takes to drive it."""

import copy
from collections.abc import Sequence
from functools import cache
from typing import Any

from omegaconf import OmegaConf

from trainctl.config.composition import Composer, plain
from trainctl.config.options import GROUPS
from trainctl.config.overrides import for_hydra, parse
from trainctl.legacy.earlier_learners import TASK_DEFAULTS
from trainctl.values import COLUMNS_KEY, INPUT_KEYS, Config

# Composition does more with these than to set them.
_NEEDS_HYDRA = (*GROUPS, *INPUT_KEYS, *TASK_DEFAULTS, COLUMNS_KEY, "section.dwell_s")


def _with_value(config: Config, path: Sequence[str], value: Any) -> Config:
    """A copy that shares all that is unchanged. A `KeyError` unless the key is there, and holds a single value."""
    name, *rest = path
    if isinstance(config[name], dict) != bool(rest):
        raise KeyError(name)
    return config | {name: _with_value(config[name], rest, value) if rest else value}


class Variations:
    """Gives what `Composer.compose` gives, but has Hydra compose only once for each choice of options and files."""

    def __init__(self, composer: Composer, overrides: Sequence[str]) -> None:
        self._composer, self._overrides = composer, list(overrides)
        self._base, self._split = cache(self._compose_base), cache(self._split_word)

    def _compose_base(self, chosen: tuple[str, ...]) -> Config | None:
        """None if it holds an interpolation, since setting one value could then change another."""
        overrides = [*self._overrides, *chosen]
        with self._composer.session(overrides) as hydra:
            config = self._composer.load(hydra, overrides)
            own = OmegaConf.masked_copy(config, [str(key) for key in config if key != "hydra"])
            return None if "${" in str(OmegaConf.to_container(own)) else plain(config, config.hydra)

    @staticmethod
    def _split_word(word: str) -> tuple[str, str, Any]:
        override = for_hydra(word, sweeping=False)
        return override, override.partition("=")[0], parse(override).value()

    def _quickly(self, words: Sequence[tuple[str, str, Any]]) -> Config | None:
        config = self._base(tuple(override for override, key, _ in words if key in _NEEDS_HYDRA))
        for override, key, value in words:
            if config is None or "${" in override or isinstance(value, dict) or value == "???":
                return None
            if key not in _NEEDS_HYDRA:
                try:
                    config = _with_value(config, key.split("."), copy.deepcopy(value))
                except KeyError:  # Hydra will add or delete the key, or explain why not
                    return None
        return config

    def compose(self, words: Sequence[str]) -> Config:
        """The configs share their parts, so none may be changed in place."""
        split = [*map(self._split, words)]
        return self._quickly(split) or self._composer.compose([*self._overrides, *(parts[0] for parts in split)])
