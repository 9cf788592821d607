"""A verb's words, sorted into overrides and flags."""

from dataclasses import dataclass, field
from pathlib import Path

from trainctl.config.overrides import for_hydra
from trainctl.errors import InputError, suggest

_LONG = {"-m": "--multirun", "-c": "--cfg", "-p": "--package", "-i": "--info", "-cd": "--config-dir"}
FLAGS = (*_LONG, *_LONG.values(), "--resolve", "--hydra-help")
_CHOICES = {
    "--cfg": ("job", "hydra", "all"),
    "--info": ("all", "config", "defaults", "defaults-tree", "plugins", "searchpath"),
}


def _flag_value(flag: str, word: str, remaining: list[str]) -> str:
    _, equals, value = word.partition("=")
    if flag == "--info" and not equals and (not remaining or "=" in remaining[0] or remaining[0].startswith("-")):
        return "all"
    if flag in (*_CHOICES, "--package", "--config-dir") and not equals:
        if not remaining:
            raise InputError(f"{flag} has no value. Put one after it.")
        value = remaining.pop(0)
    if flag in _CHOICES and value not in _CHOICES[flag]:
        raise InputError(f"{flag} {value} is not known. {suggest(value, _CHOICES[flag])}")
    return value


@dataclass
class Arguments:
    words: list[str] = field(default_factory=list)  # of the form key=value, as typed
    flags: dict[str, str] = field(default_factory=dict)  # Hydra's own, by their long names
    config_dir: Path | None = None
    run: str | None = None
    resume: str | None = None

    @classmethod
    def split(cls, words: list[str]) -> "Arguments":
        arguments, remaining = cls(), list(words)
        while remaining:
            word = remaining.pop(0)
            name, equals, value = word.partition("=")
            if name in FLAGS:
                flag = _LONG.get(name, name)
                arguments.flags[flag] = _flag_value(flag, word, remaining)
            elif word.startswith("-"):
                flags = [flag for flag in FLAGS if flag.startswith("--")]
                raise InputError(f"{name} is not a known flag. {suggest(name, flags)}")
            elif name in ("run", "resume") and equals:
                setattr(arguments, name, value.strip("'\""))
            else:
                arguments.words.append(word)
        if (folder := arguments.flags.pop("--config-dir", None)) is not None:
            arguments.config_dir = Path(folder).expanduser().absolute()
        for flag in ("--resolve", "--package"):
            if flag in arguments.flags and "--cfg" not in arguments.flags:
                raise InputError(f"{flag} serves only --cfg. Add --cfg job, or drop it.")
        return arguments

    @property
    def sweeping(self) -> bool:
        return "--multirun" in self.flags

    @property
    def overrides(self) -> list[str]:
        """For a single run, in Hydra's grammar."""
        return [for_hydra(word, sweeping=False) for word in self.words]

    @property
    def sweep_overrides(self) -> list[str]:
        return [for_hydra(word, sweeping=True) for word in self.words]

    @property
    def only_shows(self) -> bool:
        """Whether a flag asks Hydra to print something instead of running."""
        return not self.flags.keys().isdisjoint(("--cfg", "--info", "--hydra-help"))
