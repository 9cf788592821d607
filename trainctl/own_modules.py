"""Importing a user's modules from their config folder, and knowing what each held when it was imported.

Python keeps one module of a name for the whole process. A notebook or a worker serves several runs, whose folders may
each have an `own.py`, or in which that was edited. So each run looks again, and then gives the names back.
"""

import contextlib
import importlib
import pkgutil
import re
import sys
import sysconfig
from collections.abc import Collection, Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import NamedTuple
from weakref import WeakKeyDictionary

from trainctl.errors import InputError

PACKAGE = Path(__file__).parent
_first_seen: WeakKeyDictionary[ModuleType, bytes] = WeakKeyDictionary()  # what each module's file held
_idle: dict[Path | None, dict[str, ModuleType]] = {}  # by folder, the modules that were last in use


class Source(NamedTuple):
    path: Path
    content: bytes


def is_library(path: str | Path) -> bool:
    """Whether a file belongs to trainctl, to Python or to an installed package."""
    folders = [PACKAGE, *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib"))]
    return str(path).startswith("<frozen") or any(map(Path(path).is_relative_to, folders))


def top_of(name: str) -> str:
    return re.split("[.:]", name)[0]


def place_of(module: str, path: Path) -> Path:
    """Return a module's file as seen from the folder that it is imported from."""
    return Path(*path.parts[-1 - module.count(".") - (path.stem == "__init__") :])


def _file(module: str) -> Path:
    return Path(getattr(sys.modules.get(module), "__file__", None) or "")


def _python_files(modules: Collection[str]) -> dict[str, Path]:
    return {module: path for module in modules if (path := _file(module)).suffix == ".py" and path.is_file()}


def loaded_files(name: str) -> dict[str, Path]:
    """Return the source files of the modules on the way to `package.module.function`, as far as they are imported."""
    parts = name.partition(":")[0].split(".")
    return _python_files([".".join(parts[:count]) for count in range(1, len(parts) + 1)])


def _modules_under(*tops: str) -> list[str]:
    return [module for module in list(sys.modules) if module.partition(".")[0] in tops]


def _as_first_seen(module: str, path: Path) -> bytes:
    """Return nothing for a file that is newer than Python's compiled copy, and so was edited before we saw it."""
    cache = Path(getattr(sys.modules[module], "__cached__", None) or "")
    is_newer = cache.is_file() and path.stat().st_mtime_ns > cache.stat().st_mtime_ns
    return _first_seen.setdefault(
        sys.modules[module], b"" if is_newer and not sys.dont_write_bytecode else path.read_bytes()
    )


def _is_unchanged(module: ModuleType) -> bool:
    path = Path(getattr(module, "__file__", None) or "")
    return module not in _first_seen or (path.is_file() and path.read_bytes() == _first_seen[module])


def _are_edited(*tops: str) -> bool:
    files = _python_files(_modules_under(*tops))
    return any([_as_first_seen(module, path) != path.read_bytes() for module, path in files.items()])  # noqa: C419


class _NotingLoader(SourceFileLoader):
    """Compiles the file as it is now. Python's cache would miss an edit that keeps its size, within one second."""

    def __init__(self, module: str, path: str, sources: dict[Path, Source]) -> None:
        super().__init__(module, path)
        self._sources = sources

    def get_code(self, fullname: str) -> CodeType:
        source = Source(path := Path(self.path), path.read_bytes())
        self._sources[place_of(fullname, path)] = source
        if module := sys.modules.get(fullname):
            _first_seen[module] = source.content
        return compile(source.content, self.path, "exec", dont_inherit=True)


class Importer:
    """A finder for `sys.meta_path` that puts a config folder before all else but the libraries.

    A module of that folder which the caller has imported itself stays in use, unless it has been edited since.
    """

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self._sources: dict[Path, Source] = {}  # of the modules that it has imported, by their place
        self._named: set[str] = set()  # the functions and classes that the config has asked for
        self.largest_given: dict[str, float] = {}  # by each of those functions
        self._claimed: set[str] = set()  # the top-level names that it imports
        self._shared: set[str] = set()  # and those that it leaves as they are
        self._aside: dict[str, ModuleType | None] = {}  # for each claimed module, the one that is now out of use
        self._extends_path = folder is not None and str(folder) not in sys.path

    def _has(self, top: str) -> bool:
        if self.folder is None:
            return False
        return (self.folder / f"{top}.py").is_file() or any((self.folder / top).rglob("*.py"))

    def _is_in_folder(self, top: str) -> bool:
        places = getattr(sys.modules[top], "__path__", None) or [_file(top)]
        return self.folder is not None and any(
            Path(place).resolve().parent == self.folder.resolve() for place in places
        )

    def _claim(self, top: str) -> None:
        self._claimed.add(top)
        self._aside |= {module: sys.modules.pop(module) for module in _modules_under(top)}

    def _is_installed(self, top: str) -> bool:
        found = PathFinder.find_spec(top, [place for place in sys.path if place != str(self.folder)])
        return top in sys.stdlib_module_names or bool(found and found.origin and is_library(found.origin))

    def settle(self) -> None:
        """Set aside the imported modules that the folder has in another form."""
        if self.folder is None:
            return
        importlib.invalidate_caches()
        tops = [found.name for found in pkgutil.iter_modules([str(self.folder)]) if found.name != "__main__"]
        imported = [top for top in tops if top in sys.modules and not self._is_installed(top)]
        imported = [top for top in imported if not is_library(_file(top))]
        same = [*filter(self._is_in_folder, imported)]
        self._shared = set() if _are_edited(*same) else set(same)
        for top in set(imported) - self._shared:
            self._claim(top)
        if not self._shared and all(map(_is_unchanged, (earlier := _idle.pop(self.folder, {})).values())):
            for top in {*map(top_of, earlier)} - self._claimed:  # a module may do at import what can be done only once
                self._claim(top)
            self._aside = dict.fromkeys(earlier) | self._aside
            sys.modules.update(earlier)

    def prepare(self, key: str, name: str) -> None:
        """Decide where a module that the config names comes from. That holds for the rest of the run."""
        if (top := top_of(name)) in {"__main__", PACKAGE.name, *self._claimed, *self._shared}:
            return
        if not self._has(top):
            if top in sys.modules and not is_library(_file(top)) and _are_edited(top):
                self._claim(top)
            else:
                self._shared.add(top)
        elif top in sys.stdlib_module_names or is_library(_file(top)):
            owner = "Python's own library" if top in sys.stdlib_module_names else "an installed package"
            raise InputError(f"{key}={name}: {owner} also has a module {top}. Rename yours, in {self.folder}.")
        else:
            self._claim(top)

    def find_spec(self, module: str, path: Sequence[str] | None, _target: object = None) -> ModuleSpec | None:
        top = top_of(module)
        if module == top and top not in self._shared and self._has(top) and not self._is_installed(top):
            self._claimed.add(top)
        if top not in self._claimed:
            return None
        self._aside.setdefault(module, None)
        spec = PathFinder.find_spec(module, path or ([str(self.folder)] if self._has(top) else None))
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _NotingLoader(module, spec.origin, self._sources)
        elif spec and spec.submodule_search_locations:  # a package without __init__.py would search sys.path again
            spec.submodule_search_locations = list(spec.submodule_search_locations)
        return spec

    def note(self, name: str) -> None:
        """Count the modules on the way to this function or class as the user's, wherever they came from."""
        if top_of(name) != PACKAGE.name and name not in self._named:
            self._named.add(name)
            self._note_files(loaded_files(name))

    def _note_files(self, files: dict[str, Path]) -> None:
        for module, path in files.items():
            self._sources.setdefault(
                place_of(module, path), Source(path, _as_first_seen(module, path) or path.read_bytes())
            )

    def sources(self) -> dict[Path, Source]:
        """Return the user's modules, by their place. Those imported before this run count if others mention them."""
        unused = {top for top in self._shared | self._claimed if top in sys.modules and self._has(top)}
        while unused:
            texts = [*self._named, *(source.content.decode(errors="replace") for source in self._sources.values())]
            if not (used := unused & set(re.findall(r"\w+", " ".join(texts)))):
                break
            self._note_files(_python_files(_modules_under(*used)))
            unused -= used
        return dict(self._sources)

    def _offer_modules(self) -> None:
        """Leave them for the next run from this folder, unless later ones of their names are there."""
        idle, own = _idle.setdefault(self.folder, {}), {name: module for name, module in self._aside.items() if module}
        if all(idle.get(name, module) is module for name, module in own.items()):
            idle |= own

    def toggle(self, in_use: bool) -> None:
        for module, other in self._aside.items():
            self._aside[module] = sys.modules.pop(module, None)
            if other is not None:
                sys.modules[module] = other
        if in_use:
            sys.meta_path.insert(0, self)
            sys.path += [str(self.folder)] * self._extends_path  # for processes that the user's code starts
        else:
            self._offer_modules()
            sys.meta_path[:] = [finder for finder in sys.meta_path if finder is not self]
            if self._extends_path and str(self.folder) in sys.path:
                sys.path.remove(str(self.folder))


_in_use: Importer | None = None


def _switch(importer: Importer | None) -> None:
    global _in_use
    if importer is not _in_use:
        if _in_use:
            _in_use.toggle(False)
        if _in_use := importer:
            _in_use.toggle(True)


def use_folder(folder: Path | None, anew: bool = False) -> Importer:
    """From here on, the user's modules come from this config folder."""
    if anew or _in_use is None or _in_use.folder != folder:
        _switch(None)
        _switch(importer := Importer(folder))
        importer.settle()
    assert _in_use is not None
    return _in_use


def importer_in_use() -> Importer:
    return _in_use or use_folder(None)


@contextlib.contextmanager
def importing(importer: Importer | None = None) -> Iterator[None]:
    """Within, this importer's modules are in use, or else none of a config folder. Afterwards all is as before."""
    before = _in_use
    _switch(importer)
    try:
        yield
    finally:
        _switch(before)
