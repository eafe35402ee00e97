import io
import os
import stat
from unicodedata import normalize

import pytest

from lo_lsp.formats.mist import read_mist
from lo_lsp.formats.pnml import read_pnml
from lo_lsp.formats.text import decode, read_bytes, read_stream, write_atomically
from tests.formats.checks import refusal
from tests.formats.samples import MUTEX, ORDER

ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes, links and pipes")


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("bom", ["", "\ufeff", "\ufeff\ufeff"])
@pytest.mark.parametrize("text", ["a", "é o- 𝟏.\r\n\r", "一 o- top. % 一つだけ、二つは駄目\n"])
def test_unicode_is_read_and_written_back_the_same(encoding, bom, text):
    decoded = decode((bom + text).encode(encoding))
    assert decoded.text == text
    assert decoded.encode("new") == (bom + "new").encode(encoding)


@pytest.mark.parametrize(
    ("data", "line", "says"),
    [
        ("a.\r% café".encode("cp1252"), 2, "0xE9 is not UTF-8. The file seems to be in a legacy"),
        ("a.\nb.".encode("utf-16")[:-1], 2, "not UTF-16"),
        (b"a o- b. % a comment that is long enough\n\0\n\n", 2, "NUL"),
        (bytes(100), 1, "NUL"),
    ],
)
def test_other_bytes_are_named(data, line, says):
    code, found_line, _, message = refusal(decode, data)
    assert (code, found_line) == ("file-encoding", line)
    assert says in message


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.rstrip().encode("utf-16"),
        lambda text: text.encode("utf-32-be"),
        lambda text: text.replace("  ", "\t").encode(),
        lambda text: text.replace("  ", "\u00a0").encode(),
        lambda text: text.replace("'", "’").encode(),
        lambda text: normalize("NFD", text).encode(),
    ],
)
def test_nets_as_people_save_them(save):
    mutex = MUTEX.replace("busy", "occupé")
    assert read_mist(decode(save(mutex)).text).program == read_mist(mutex).program
    assert read_pnml(save(ORDER)).program == read_pnml(ORDER.encode()).program


@pytest.mark.parametrize(
    ("declared", "actual"), [("ISO-8859-1", "latin-1"), ("GBK", "gbk"), ("UTF-16", "utf-8")]
)
def test_a_declared_encoding_is_honoured(declared, actual):
    data = ORDER.replace("UTF-8", declared).encode(actual)
    assert read_pnml(data).program == read_pnml(ORDER.encode()).program


@pytest.mark.parametrize(
    ("declared", "actual", "line", "says"),
    [
        ("UTF-8", "latin-1", 7, "legacy code page"),
        ("ISO-8859-1", "utf-8", 1, "saved as UTF-8"),
        ("klingon", "latin-1", 1, "unknown"),
        ("unicode_escape", "latin-1", 1, "unknown"),
        ("zlib", "latin-1", 1, "unknown"),
        ("idna", "latin-1", 1, "unknown"),
    ],
)
def test_a_wrong_declaration_is_named(declared, actual, line, says):
    data = ORDER.replace("UTF-8", declared).encode(actual)
    code, found_line, _, message = refusal(read_pnml, data)
    assert (code, found_line) == ("file-encoding", line)
    assert says in message


def test_reading_stops_at_the_limit(tmp_path):
    path = tmp_path / "mon réseau.spec"
    path.write_bytes(b"12345")
    assert read_bytes(path, limit=5) == b"12345"
    assert refusal(lambda path: read_bytes(path, limit=4), path)[0] == "file-too-large"

    class Endless(io.RawIOBase):
        def read(self, size):
            return bytes(size)

    assert refusal(read_stream, Endless())[3] == "The file is over the limit of 64 MiB."


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    assert refusal(read_bytes, tmp_path / "absent")[0] == "file-unreadable"
    assert refusal(read_bytes, tmp_path)[0] == "file-unreadable"


@posix
def test_writing_keeps_the_mode_and_the_link(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    write_atomically(file, b"old")
    file.chmod(0o640)
    link.symlink_to("file")
    write_atomically(link, b"new")
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (b"new", 0o640)
    assert link.is_symlink()
    assert set(tmp_path.iterdir()) == {file, link}


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, b"new")
        assert reader.read() == b"new"


def test_a_failed_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def disk_full(*_):
        raise OSError("disk full")

    file = tmp_path / "file"
    file.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match="disk full"):
        write_atomically(file, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
