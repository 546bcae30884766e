"""From a text file's bytes to its text."""

import codecs
import io
import itertools
import re
from contextlib import suppress
from dataclasses import dataclass, replace

from engine.core.i18n import N_, _
from engine.core.problems import Place, Problem, refusal
from engine.tables.options import Question, ReadOptions

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp949": N_("Korean (CP949)"),
    "cp1252": N_("Western (CP1252)"),
    "cp1250": N_("Central European (CP1250)"),
    "cp1251": N_("Cyrillic (CP1251)"),
    "cp932": N_("Japanese (CP932)"),
    "gbk": N_("Chinese (GBK)"),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# By a web page or XML. Latin-1 and ASCII are what programs declare when they do not know.
_DECLARED = re.compile(
    rb"(?is)\s*<.*?(?:charset|encoding)=[\"']?(?!iso-8859-1\b|us-ascii|windows-1252)(\w[\w-]+)"
)
_SAMPLE_LINES = 500


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    question: Question | None = None


def decode(content: bytes, options: ReadOptions, name: str) -> Decoded:
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    if known := marked or options.encoding or _unmarked_utf16(content):
        return Decoded(_strictly(content, known, name, is_certain=known != options.encoding), known)
    if content.startswith(b"%PDF"):
        raise refusal(
            "not_a_table",
            _("The file is a PDF, which holds a table only as a picture of its page."),
            _("Export the table as CSV or xlsx from the program that made the PDF."),
            Place(text=name),
        )
    if len(re.findall(rb"[\x01-\x08]", content[:2000])) > 8:
        raise refusal(
            "not_a_table",
            _("This is neither text nor a workbook."),
            _("Save the table as CSV or xlsx. A protected file must be unlocked first."),
            Place(text=name),
        )
    with suppress(UnicodeDecodeError):
        return Decoded(content.decode("utf-8"), "utf-8")
    lines = (line for line in io.BytesIO(content) if not line.isascii())
    sample = b"".join(itertools.islice(lines, _SAMPLE_LINES))
    if _is_damaged_utf8(sample):
        return Decoded(_strictly(content, "utf-8", name), "utf-8")
    with suppress(UnicodeDecodeError):
        if _is_korean(sample.decode("cp949")):
            return Decoded(content.decode("cp949"), "cp949")
    if declared := _DECLARED.match(content[:2000]):
        with suppress(LookupError, ValueError):
            return Decoded(content.decode(declared[1].decode()), "")
    with suppress(UnicodeDecodeError):
        if _is_western(sample.decode("cp1252")):
            return Decoded(content.decode("cp1252"), "cp1252")
    return _undecided(content, sample, options, name)


def _strictly(content: bytes, encoding: str, name: str, is_certain: bool = True) -> str:
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        message = _("Line {line} is not in the encoding {encoding}.")
        message = message.format(line=line, encoding=encoding)
    except (LookupError, ValueError):
        message = _("“{encoding}” is not a known encoding.").format(encoding=encoding)
    remedy = _("Name the file's encoding, such as cp949, or save it again as CSV UTF-8.")
    if is_certain:
        remedy = _(
            "A letter there is damaged. Retype it in a text editor, or export the file again."
        )
    raise refusal("wrong_encoding", message, remedy, Place(text=name))


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) * 8 < min(len(content), 2000) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_damaged_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return sum(not letter.isascii() for letter in text) - broken >= 2 * broken


def _is_korean(text: str) -> bool:
    """Other code pages decode as CP949 too, but to Hanja, rare syllables or half of a word."""
    wide = re.findall(r"[^\x00-\x7f]", text)
    usual = sum(0xA1 <= (pair := c.encode("cp949"))[0] <= 0xC8 and pair[1] >= 0xA1 for c in wide)
    inside_words = len(re.findall(r"(?<=[A-Za-z]{2})[가-힣](?=[A-Za-z])", text))
    return usual - inside_words >= 0.85 * len(wide)


def _is_western(text: str) -> bool:
    """Accents stand alone or in pairs; whole words of them come from another script."""
    return not re.search(r"[^\x00-\x7f\xa0]{4}|[^\x00-\x7f]{3}(?![A-Za-z\d])", text)


def _undecided(content: bytes, sample: bytes, options: ReadOptions, name: str) -> Decoded:
    from charset_normalizer import from_bytes

    legacy = [encoding for encoding in ENCODINGS if not encoding.startswith("utf")]
    likely = [match.encoding for match in from_bytes(sample, cp_isolation=legacy)]
    answers = []
    for encoding in dict.fromkeys([*(one for one in likely if one in legacy), *legacy]):
        with suppress(UnicodeDecodeError):
            words = re.findall(r"\w*[^\x00-\x7f]+\w*", sample.decode(encoding))
            shown = f"{_(ENCODINGS[encoding])}: {' '.join(list(dict.fromkeys(words))[:3])[:30]}"
            answers.append((shown, replace(options, encoding=encoding)))
    guess = (answers[0][1].encoding if answers else None) or "cp1252"
    problem = Problem(
        "unknown_encoding",
        _("The file does not say which encoding its letters are in."),
        _("Name it, as in --encoding {encoding}, or save the file as CSV UTF-8.").format(
            encoding=guess
        ),
        Place(text=name),
    )
    return Decoded(content.decode(guess, "replace"), guess, Question(problem, answers))
