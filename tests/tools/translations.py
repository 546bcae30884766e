"""python -m tests.tools.translations: updates each .po from the source, and compiles it."""

import io
import re
from pathlib import Path
from unittest.mock import patch

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from engine.core.i18n import LANGUAGES
from engine.examples.base import examples

ROOT = Path(__file__).parents[2]
IN_CONTEXT = ((1, "c"), 2)
GLUE = "\x04"  # between a context and its message, as gettext joins them
KEYWORDS = {"_": None, "N_": None, "ngettext": (1, 2), "pgettext": IN_CONTEXT, "NP_": IN_CONTEXT}
IN_F_STRING = re.compile(r"\{_\('([^']+)'\)")  # which Babel does not see in Python 3.11
TRANSLATED = sorted(LANGUAGES.keys() - {"en"})


def po_file(code):
    return ROOT / "resources" / "translations" / code / "LC_MESSAGES" / "plantrel.po"


def source_files():
    return sorted(path for top in ("engine", "gui") for path in (ROOT / top).rglob("*.py"))


def words_in_example_tables():
    with patch("engine.examples.base._", side_effect=str) as translate:
        for example in examples():
            example.build()
    return [call.args[0] for call in translate.call_args_list]


def key_of(message, context):
    return f"{context}{GLUE}{message}" if context else message


def messages_in_source():
    """Each message, or (singular, plural), with the files that use it."""
    found = {}
    for path in source_files():
        for _line, message, _comments, context in extract_from_file("python", path, KEYWORDS):
            found.setdefault(key_of(message, context), {})[path.relative_to(ROOT).as_posix()] = None
        for message in IN_F_STRING.findall(path.read_text("utf-8")):
            found.setdefault(message, {})[path.relative_to(ROOT).as_posix()] = None
    for word in words_in_example_tables():
        found.setdefault(word, {})["resources/examples"] = None
    return found


def read_catalogue(code):
    """With each context joined to its message, so that one key finds it."""
    with po_file(code).open("rb") as file:
        catalogue = read_po(file)
    for one in [one for one in catalogue if one.context]:
        catalogue.delete(one.id, one.context)
        catalogue.add(key_of(one.id, one.context), one.string, one.locations).flags.clear()
    return catalogue


def compiled(catalogue):
    joined = Catalog(catalogue.locale, fuzzy=False)
    joined.mime_headers = catalogue.mime_headers
    for one in catalogue:
        if one.id and not one.fuzzy:
            joined.add(key_of(one.id, one.context), one.string)
    content = io.BytesIO()
    write_mo(content, joined)
    return content.getvalue()


def forms(text):
    """A message or its translation as a tuple, which is how Babel holds those with a plural."""
    return (text,) if isinstance(text, str) else tuple(text)


def untranslated(catalogue):
    missing = (one for one in catalogue if one.fuzzy or not all(forms(one.string or "")))
    return [key_of(one.id, one.context) for one in missing]


def update(code):
    known = read_catalogue(code)
    catalogue = Catalog(code, header_comment=known.header_comment, fuzzy=False)
    catalogue.mime_headers = known.mime_headers
    for message, files in messages_in_source().items():
        old = known.get(message)
        context, text = message.split(GLUE) if GLUE in message else (None, message)
        places = [(name, None) for name in files]
        new = catalogue.add(text, old.string if old else None, places, context=context)
        new.flags.clear()  # Babel takes "10% of" for a printf format
    with po_file(code).open("wb") as file:
        write_po(file, catalogue, width=100)
    po_file(code).with_suffix(".mo").write_bytes(compiled(catalogue))
    return untranslated(catalogue)


if __name__ == "__main__":
    for code in TRANSLATED:
        missing = update(code)
        print(*missing, f"{po_file(code)}: {len(missing)} untranslated", sep="\n")
