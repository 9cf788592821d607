"""Hydra keeps its state in globals. trainctl works in its own, so that it can run inside another Hydra program."""

import contextlib
import copy
import threading
from collections.abc import Iterator, MutableMapping
from typing import Any

from hydra import version
from hydra.conf import HydraConf
from hydra.core.config_store import ConfigStore
from hydra.core.plugins import Plugins

from trainctl.config.hydra_private import RESOLVERS, SINGLETONS, FileConfigSource, SourcesRegistry

_lock = threading.RLock()


class _PerThread(MutableMapping[Any, Any]):
    """Stands in for one of the global dicts. Threads that have no dict of their own go on seeing the host's."""

    def __init__(self, hosts: dict[Any, Any]) -> None:
        self.hosts = hosts
        self.own: dict[int, list[dict[Any, Any]]] = {}

    @property
    def _current(self) -> dict[Any, Any]:
        return self.own.get(threading.get_ident(), [self.hosts])[-1]

    def __getitem__(self, key: Any) -> Any:
        return self._current[key]

    def __setitem__(self, key: Any, value: Any) -> None:
        self._current[key] = value

    def __delitem__(self, key: Any) -> None:
        del self._current[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._current)

    def __len__(self) -> int:
        return len(self._current)

    def __deepcopy__(self, memo: dict[int, Any]) -> dict[Any, Any]:
        return copy.deepcopy(self._current, memo)  # what launchers send to their jobs


@contextlib.contextmanager
def _replaced(owner: type, name: str, own: dict[Any, Any]) -> Iterator[None]:
    thread = threading.get_ident()
    with _lock:
        found = getattr(owner, name)
        stand_in = found if isinstance(found, _PerThread) else _PerThread(found)
        stand_in.own.setdefault(thread, []).append(own)
        setattr(owner, name, stand_in)
    try:
        yield
    finally:
        with _lock:
            stand_in.own[thread].pop()
            if not stand_in.own[thread]:
                del stand_in.own[thread]
            setattr(owner, name, stand_in if stand_in.own else stand_in.hosts)


@contextlib.contextmanager
def own_hydra_state() -> Iterator[None]:
    """It begins with Hydra's plugins and their configs, and the host's resolvers, but none of the host's configs."""
    with _lock:
        plugins = Plugins.instance()  # which registers what follows
    sources, repo = SourcesRegistry.instance().types, ConfigStore.instance().repo
    hydras = {name: _branches(entry) for name, entry in repo.items() if name == "hydra" or name.startswith("_dummy")}
    with _replaced(*SINGLETONS, {Plugins: plugins}), _replaced(*RESOLVERS, dict(getattr(*RESOLVERS))):
        version.setbase("1.3")
        SourcesRegistry.instance().types = sources | {"file": FileConfigSource}
        ConfigStore.instance().repo = hydras
        if hydras["hydra"]["config.yaml"].provider != "hydra":  # the host has replaced it
            ConfigStore.instance().store("config", HydraConf(), group="hydra", provider="hydra")
        yield


def _branches(entry: Any) -> Any:
    """A copy of the store's groups that shares their configs."""
    return {name: _branches(inner) for name, inner in entry.items()} if isinstance(entry, dict) else entry
