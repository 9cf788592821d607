"""All that trainctl takes from the private parts of Hydra and OmegaConf. Check each when either is upgraded.

- `Hydra`: `hydra.main` reads `sys.argv` and exits on an error, and `compose` can neither sweep nor show `--cfg`.
- `ConfigLoaderImpl`: a sweeper composes each job itself, so only its loader can finish a config before the job sees it.
- `create_config_search_path`: `initialize` takes one folder. We need the package, `--config-dir` and the legacy files.
- `Callbacks`: `run_job` needs it, and nothing public builds the user's callbacks for a single run.
- `SourcesRegistry`, `file_config_source`: a plugin may add a scheme, but not replace `file://`, which reads only UTF-8.
- `get_args_parser`: `--hydra-help` prints Hydra's parser, from which the flags that we refuse have to go.
- `SINGLETONS`, `RESOLVERS`: there is one state for the process. The public calls clear it, and with it the caller's.
"""

import argparse
from collections.abc import Collection
from pathlib import Path

from hydra._internal.callbacks import Callbacks
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.core_plugins import file_config_source
from hydra._internal.hydra import Hydra
from hydra._internal.sources_registry import SourcesRegistry
from hydra._internal.utils import create_config_search_path, get_args_parser
from hydra.core.singleton import Singleton
from hydra.plugins.config_source import ConfigResult
from omegaconf import OmegaConf
from omegaconf.basecontainer import BaseContainer

from trainctl.readers.text import read_text
from trainctl.readers.yaml_text import read_yaml

__all__ = ["Callbacks", "ConfigLoaderImpl", "Hydra", "SourcesRegistry", "create_config_search_path"]

SINGLETONS, RESOLVERS = (Singleton, "_instances"), (BaseContainer, "_resolvers")  # each a class, and its dict


def parser_of(flags: Collection[str]) -> argparse.ArgumentParser:
    """Hydra's own, with only these flags."""
    parser = get_args_parser()
    parser._actions = [action for action in parser._actions if {*action.option_strings} <= {*flags}]
    return parser


class FileConfigSource(file_config_source.FileConfigSource):
    """Hydra's source for `--config-dir`, with our reader. Hydra lets only a class of this name stand in."""

    def load_config(self, config_path: str) -> ConfigResult:
        path = Path(self.path, self._normalize_file_name(config_path))
        if not path.is_file():
            return super().load_config(config_path)  # which raises the error that Hydra expects
        return ConfigResult(
            config=OmegaConf.create(read_yaml(path, exact_keys=config_path.startswith("hydra/"))),
            path=f"{self.scheme()}://{self.path}",
            provider=self.provider,
            header=self._get_header_dict(read_text(path)[:512]),
        )
