"""The one place where a user's file becomes text."""

import codecs
import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from trainctl.errors import InputError

MAX_FILE_BYTES = 20 * 1024**2

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class EmptyFile(InputError):
    pass


@dataclass
class CodePage:
    """What the user says of files that are not in Unicode, which do not say themselves how they are encoded."""

    stated: str | None = None
    taken: set[str] = field(default_factory=set)  # for the files so far

    @contextlib.contextmanager
    def in_force(self) -> Iterator[None]:
        """For every file that is read within. A refusal there names a guess, which may be its cause."""
        try:
            b"a".decode(self.stated or "utf-8", "ignore")
        except (LookupError, ValueError):
            raise InputError(f"section.encoding={self.stated} is not known. Use a name such as cp932 or gbk.") from None
        token = _code_page.set(self)
        try:
            yield
        except InputError as error:
            if self.stated or not self.taken or "section.encoding" in str(error):
                raise
            guess = f"Text that is not Unicode was read as {' and '.join(sorted(self.taken))}, which is a guess"
            raise InputError(f"{error} {guess}: name another with section.encoding, such as cp932.") from None
        finally:
            _code_page.reset(token)


_code_page: ContextVar[CodePage | None] = ContextVar("code_page", default=None)


def _reads_as_chinese(data: bytes) -> bool:
    """Windows-1252 text may be valid GBK by chance, but then its pairs of bytes end in ASCII letters."""
    try:
        pairs = [letter.encode("gbk") for letter in data.decode("gbk") if not letter.isascii()]
    except UnicodeError:
        return False
    return 2 * sum(pair[-1] >= 0x80 for pair in pairs) > len(pairs)


def encoding_of(data: bytes) -> str:
    """Numbers read the same in every candidate, so a wrong guess can only garble a name."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4000]
    if 4 * head.count(0) > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeError:
        others = [letter for letter in data.decode("utf-8", errors="replace") if not letter.isascii()]
        if 4 * others.count("\ufffd") > len(others):  # or else it is UTF-8 with a stray byte
            page = _code_page.get() or CodePage()
            page.taken.add(encoding := page.stated or ("gbk" if _reads_as_chinese(data) else "cp1252"))
            return encoding
    return "utf-8"


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Give the path of a readable file.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path} is larger than 20 MB, the limit for a file. Thin it out or split it.")
    return data


def is_workbook(path: Path) -> bool:
    """By content, since programs also export text under a workbook's suffix."""
    data = _read_bytes(path)
    return data.startswith(_WORKBOOKS) or (path.suffix.lower() in (".xlsx", ".ods") and b"\0" in data)


def read_text(path: Path) -> str:
    """The file's text with \\n line ends, whatever encoding it was saved in."""
    data = _read_bytes(path)
    if data.startswith(_WORKBOOKS):
        raise InputError(f"{path} is a workbook or an archive, where JSON or YAML is expected. Give such a file.")
    text = data.decode(encoding_of(data), errors="replace").lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as UTF-8 text.")
    if not text.strip():
        raise EmptyFile(f"{path} is empty. Give a file with data in it.")
    return text.replace("\r\n", "\n").replace("\r", "\n")
