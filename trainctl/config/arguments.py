"""The `key=value` arguments, before Hydra sees them."""

from dataclasses import dataclass, field
from pathlib import Path

from trainctl.config.overrides import for_hydra
from trainctl.errors import InputError, suggest

_VALUE_FLAGS = ("--cfg", "-c", "--package", "-p")
_PLAIN_FLAGS = ("--multirun", "-m", "--resolve", "--info", "-i", "--hydra-help")


@dataclass
class Arguments:
    overrides: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)  # Hydra's own
    config_dir: Path | None = None
    run: str | None = None
    resume: str | None = None

    @classmethod
    def split(cls, words: list[str]) -> "Arguments":
        arguments, remaining = cls(), list(words)
        while remaining:
            word = remaining.pop(0)
            name, equals, value = word.partition("=")
            if name in ("--config-dir", "-cd", *_VALUE_FLAGS):
                if not (equals or remaining):
                    raise InputError(f"{name} has no value. Put one after it.")
                value = value if equals else remaining.pop(0)
                if name in _VALUE_FLAGS:
                    arguments.flags += [name, value]
                else:
                    arguments.config_dir = Path(value).expanduser().absolute()
            elif name in _PLAIN_FLAGS:
                takes_value = name in ("--info", "-i") and remaining and "=" not in remaining[0]
                arguments.flags += [word, remaining.pop(0)] if takes_value else [word]
            elif word.startswith("-"):
                flags = [flag for flag in ("--config-dir", *_VALUE_FLAGS, *_PLAIN_FLAGS) if flag.startswith("--")]
                raise InputError(f"{name} is not a known flag. {suggest(name, flags)}")
            elif name in ("run", "resume") and equals:
                setattr(arguments, name, value.strip("'\""))
            else:
                arguments.overrides.append(word)
        if "hydra.mode=MULTIRUN" in arguments.overrides and not arguments.sweeping:
            arguments.flags.append("-m")
        arguments.overrides = [for_hydra(word, arguments.sweeping) for word in arguments.overrides]
        return arguments

    @property
    def sweeping(self) -> bool:
        return "-m" in self.flags or "--multirun" in self.flags

    @property
    def only_shows(self) -> bool:
        """Whether a flag asks Hydra to print something instead of running."""
        return any(flag.partition("=")[0] in ("--cfg", "-c", "--info", "-i", "--hydra-help") for flag in self.flags)
