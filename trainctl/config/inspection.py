"""Hydra's flags that print something instead of running: --cfg, --info and --hydra-help."""

from hydra.types import RunMode
from omegaconf import OmegaConf

from trainctl.config.arguments import FLAGS, Arguments
from trainctl.config.composition import PRIMARY, Composer
from trainctl.config.hydra_private import parser_of
from trainctl.config.sweep_plan import first_job
from trainctl.errors import InputError


def inspect(composer: Composer, arguments: Arguments) -> None:
    """Of a sweep it shows the first job."""
    flags = arguments.flags
    overrides = first_job(composer, arguments) if arguments.sweeping else arguments.overrides
    with composer.session(overrides) as hydra:
        config = composer.load(hydra, overrides)
        if "--hydra-help" in flags:
            help_config = config.hydra.hydra_help
            print(hydra.get_help(help_config, hydra.get_sanitized_hydra_cfg(config), parser_of(FLAGS), False))
        elif "--info" in flags:
            hydra.show_info(flags["--info"], PRIMARY, overrides, RunMode.RUN)
        else:
            package = flags.get("--package")
            shown = hydra.get_sanitized_cfg(config.copy(), flags["--cfg"]) if package else config
            if package not in (None, "_global_") and OmegaConf.select(shown, str(package)) is None:
                raise InputError(f"--package {package} is not set in the config. Drop it to see every key.")
            if arguments.sweeping:
                print("# The sweep's first job")
            hydra.show_cfg(PRIMARY, overrides, flags["--cfg"], package, "--resolve" in flags)
