"""The `key=value` arguments, before Hydra sees them."""

import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from trainctl.errors import InputError, suggest
from trainctl.values import PATH_KEYS

_VALUE_FLAGS = ("--cfg", "-c", "--package", "-p")
_PLAIN_FLAGS = ("--multirun", "-m", "--resolve", "--info", "-i", "--hydra-help")


def quoted(text: str) -> str:
    """Text that Hydra takes as it stands."""
    return QuotedString(text.replace("${", "\\${"), Quote.single).with_quotes()


def parse(override: str) -> Override:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return OverridesParser.create().parse_override(override)


def _for_hydra(argument: str, sweeping: bool) -> str:
    """Hydra's grammar takes neither Chinese nor brackets in a bare value, so paths and names get quotes."""
    key, equals, value = argument.partition("=")
    if not equals and not argument.startswith("~"):
        raise InputError(f"{argument} is not of the form key=value. Write, for example, algo=ston.")
    is_text = key.lstrip("+") in PATH_KEYS or key.endswith(".name")
    if is_text and value != "null" and not re.match(r"['\"]|\$\{", value):
        parts = value.split(",") if sweeping and key != "output_dir" else [value]
        argument = f"{key}={','.join(map(quoted, parts))}"
    try:
        parsed = parse(argument)
    except HydraException:
        raise InputError(
            f"{argument} cannot be read. Close every bracket, and put text with special characters in quotes."
        ) from None
    if parsed.is_sweep_override() and not sweeping:
        raise InputError(f"{argument} gives several values. Add -m to sweep them, or write a list in square brackets.")
    return argument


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
        arguments.overrides = [_for_hydra(word, arguments.sweeping) for word in arguments.overrides]
        return arguments

    @property
    def sweeping(self) -> bool:
        return "-m" in self.flags or "--multirun" in self.flags

    @property
    def only_shows(self) -> bool:
        """Whether a flag asks Hydra to print something instead of running."""
        return any(flag.partition("=")[0] in ("--cfg", "-c", "--info", "-i", "--hydra-help") for flag in self.flags)
