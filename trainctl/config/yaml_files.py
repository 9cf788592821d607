"""Users' YAML files, however they were saved."""

import re
from pathlib import Path
from typing import Any

import yaml
from hydra._internal.core_plugins import file_config_source
from hydra._internal.sources_registry import SourcesRegistry
from hydra.plugins.config_source import ConfigResult
from omegaconf import OmegaConf
from omegaconf._utils import get_yaml_loader

from trainctl.errors import InputError
from trainctl.railway.files.text import read_text

_MISREAD = re.compile(r"[+-]?(0\d+|\d+(:\d\d)+(\.\d*)?)")  # YAML 1.1 reads 060 as 48, and 1:41 as 101


def _lower_keys(value: Any, path: Path) -> Any:
    if not isinstance(value, dict):
        return value
    lowered = {str(key).lower(): entry if key == "hydra" else _lower_keys(entry, path) for key, entry in value.items()}
    if len(lowered) < len(value):
        raise InputError(f"{path}: two keys among {', '.join(map(str, value))} differ only in letter case. Keep one.")
    return lowered


def read_yaml(path: Path, exact_keys: bool = False) -> dict[str, Any]:
    text = read_text(path).replace("\u00a0", " ").expandtabs(4)
    try:
        for token in yaml.scan(text):
            if isinstance(token, yaml.ScalarToken) and token.plain and _MISREAD.fullmatch(token.value):
                raise InputError(
                    f"{path}, line {token.start_mark.line + 1}: {token.value} is ambiguous in YAML. "
                    "Write a plain number, without a leading zero or a colon."
                )
        content = yaml.load(text, Loader=get_yaml_loader())  # OmegaConf's safe loader, which refuses duplicate keys
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None) or error
        raise InputError(
            f"{path}, line {mark.line + 1 if mark else 1}: not valid YAML ({problem}). Mend it there."
        ) from None
    if not isinstance(content, dict | None):
        raise InputError(f"{path}, line 1: expected lines of `key: value`. `trainctl list` names files to copy.")
    return content or {} if exact_keys else _lower_keys(content or {}, path)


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


def use_for_config_dirs() -> None:
    SourcesRegistry.instance().types["file"] = FileConfigSource
