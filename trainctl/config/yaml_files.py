"""Hydra's source for `--config-dir`, which reads files however they were saved."""

from pathlib import Path

from hydra._internal.core_plugins import file_config_source
from hydra.plugins.config_source import ConfigResult
from omegaconf import OmegaConf

from trainctl.readers.text import read_text
from trainctl.readers.yaml_text import read_yaml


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
