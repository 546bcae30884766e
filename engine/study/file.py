"""The study file: one versioned JSON document. Opening it never runs code."""

import hashlib
import json
import operator
from collections.abc import Callable
from contextlib import suppress
from functools import cache, reduce
from pathlib import Path
from typing import Any

import msgspec

from engine import __version__
from engine.core.files import read_file, write_file
from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import InputError, Place, refusal
from engine.study.migrations import migrate, needs_migration
from engine.study.model import Info, Study
from engine.study.registry import item_kinds
from engine.study.renumbering import without_ids
from engine.tables.encoding import decode_table, encode_table
from engine.tables.table import Table

SUFFIX = ".plantrel"
FORMAT = "plantrel-study"
FORMAT_VERSION = 2
MOST_STUDY_MEGABYTES = 1_000


class _Header(msgspec.Struct):
    format: str
    version: int


def save_study(study: Study, path: Path) -> str:
    """Returns the file's digest. Never replaces a file with one that would not open."""
    content = encode_study(study)
    _check_openable(study, len(content), path)
    write_file(path, content)
    return _digest(content)


def open_study(path: Path) -> Study:
    return open_with_digest(path)[0]


def open_with_digest(path: Path) -> tuple[Study, str]:
    content = read_file(path, MOST_STUDY_MEGABYTES)
    return decode_study(content, path.name), _digest(content)


def changed_on_disk(path: Path, digest: str) -> bool:
    """By content, since shared folders keep poor time. A file that is gone has nothing to lose."""
    with suppress(InputError):
        return _digest(read_file(path, MOST_STUDY_MEGABYTES)) != digest
    return False


def encode_study(study: Study) -> bytes:
    return _encode(_document(study))


def decode_study(content: bytes, name: str = "") -> Study:
    try:
        if (encoding := json.detect_encoding(content)) != "utf-8":  # saved again by an editor
            content = content.decode(encoding).encode()
        header = msgspec.json.decode(content, type=_Header)
        if header.format != FORMAT or header.version < 1:
            raise _damaged(name, header.format)
        if header.version > FORMAT_VERSION:
            raise refusal(
                "newer_study",
                _("This study was saved by a newer PlantRel (file version {found}).").format(
                    found=header.version
                ),
                _("Update PlantRel to open it."),
                Place(text=name),
            )
        if needs_migration(header.version):
            content = _migrated(content, header.version, name)
        document = _decoder().decode(content)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise _damaged(name, str(error)) from error
    if len({item.id for item in document.items}) < len(document.items):
        raise _damaged(name, _("two items have the same id"))
    return Study(document.info, document.items).restored()


def fingerprint(study: Study) -> str:
    """A short digest of the inputs, which matches a report to its study."""
    digest = _digest(_encode(without_ids(study.stripped())))
    return "-".join(digest[start : start + 4] for start in range(0, 16, 4))


def _migrated(content: bytes, version: int, name: str) -> bytes:
    document = msgspec.json.decode(content)
    try:
        migrate(document, version)
    except (LookupError, TypeError, AttributeError, ValueError) as error:
        raise _damaged(name, repr(error)) from error
    return msgspec.json.encode(document)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _document(study: Study) -> dict[str, object]:
    header = {"format": FORMAT, "version": FORMAT_VERSION, "program": __version__}
    return {**header, "info": study.info, "items": study.stripped().items}


def _encode(value: object, table_as: Callable[[Table], object] = encode_table) -> bytes:
    def other(value: Any) -> object:
        return table_as(value) if isinstance(value, Table) else value.item()  # a numpy scalar

    try:
        return msgspec.json.encode(value, enc_hook=other)
    except UnicodeEncodeError:  # half a character, as a damaged file name leaves in a title
        plain = msgspec.to_builtins(value, enc_hook=lambda one: json.loads(_encode(one, table_as)))
        return json.dumps(plain, ensure_ascii=False).encode(errors="replace")


def _check_openable(study: Study, size: int, path: Path) -> None:
    place = Place(text=path.name)
    if size > MOST_STUDY_MEGABYTES * 10**6:
        message = _("The study is larger than {limit} MB.").format(
            limit=whole(MOST_STUDY_MEGABYTES)
        )
        raise refusal("too_large", message, _("Move some data sets to another study."), place)
    try:
        _decoder().decode(_encode(_document(study), lambda table: encode_table(type(table)())))
    except msgspec.ValidationError as error:
        raise refusal(
            "unsavable_setting",
            _("A setting has a value that cannot be saved ({detail}).").format(detail=error),
            _("Change that setting, or undo, and save again."),
            place,
        ) from error


@cache
def _decoder() -> msgspec.json.Decoder[Any]:
    any_item: Any = reduce(operator.or_, item_kinds())
    fields: list[Any] = [("program", str), ("info", Info), ("items", tuple[any_item, ...])]
    document = msgspec.defstruct("Document", fields, bases=(_Header,), forbid_unknown_fields=True)
    return msgspec.json.Decoder(document, dec_hook=decode_table)


def _damaged(name: str, detail: str) -> InputError:
    return refusal(
        "damaged_study",
        _("This is not a PlantRel study, or it is damaged ({detail}).").format(detail=detail[:200]),
        _("Open a backup or an earlier copy of it."),
        Place(text=name),
    )
