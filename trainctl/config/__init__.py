"""From words and YAML to checked settings. Only this package knows how Hydra composes a config."""
