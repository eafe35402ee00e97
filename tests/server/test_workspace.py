"""Which specs a search for symbols finds, and what it costs the next."""

import asyncio
import os
import sys

import psutil
import pytest

from benchmarks.lsp_stream import Buffer
from lo_lsp.server import saved_symbols
from lo_lsp.server.workspace import saved_files
from lo_lsp.syntax.document import Document

SPEC = "mutex: use^2 o- top.\n"


def write(path, text=SPEC):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def found(wire, query="mutex"):
    return sorted(s["location"]["uri"] for s in wire.request("workspace/symbol", query=query))


def uris(*paths):
    return sorted(path.as_uri() for path in paths)


def test_with_no_root_the_repository_of_an_open_file_is_searched(wire, tmp_path):
    write(tmp_path / "elsewhere.lo")
    write(tmp_path / "project/.git", "")
    opened, saved = write(tmp_path / "project/a/one.lo"), write(tmp_path / "project/b/two.lo")
    wire.start(rootUri=None)
    Buffer(wire, SPEC, opened.as_uri())
    assert found(wire) == uris(opened, saved)


def test_libtool_objects_hide_no_spec(wire, tmp_path):
    for number in range(saved_symbols.MOST_SPECS):
        write(tmp_path / f"{number}.lo", f"# {number}.lo - a libtool object file\n")
    spec = write(tmp_path / "specs/lock.lo")
    wire.start(rootUri=tmp_path.as_uri())
    assert found(wire) == uris(spec)


def test_each_spec_is_found_once_however_it_is_reached(wire, tmp_path):
    root = tmp_path / "root"
    saved, opened = write(root / "specs/saved.lo"), write(root / "specs/opened.lo")
    write(tmp_path / "outside/far.lo")
    links = {"a.lo": saved, "b.lo": opened, "alias": saved.parent, "loop": root, "gone.lo": "none"}
    for name, target in {**links, "linked": tmp_path / "outside"}.items():
        (root / name).symlink_to(target)
    folders = [{"uri": each.as_uri(), "name": ""} for each in (root, root / "specs")]
    wire.start(workspaceFolders=folders)
    Buffer(wire, SPEC, (root / "b.lo").as_uri())
    assert found(wire) == uris(saved, root / "b.lo", root / "linked/far.lo")


def test_two_files_are_never_taken_for_one(wire, tmp_path):
    names = ["a b", "a%20b", "A b", "a#b", "a?b", os.fsdecode(b"\xfe"), os.fsdecode(b"\xff")]
    paths = [write(tmp_path / f"{name}.lo") for name in names]
    wire.start(rootUri=tmp_path.as_uri())
    for path in paths:
        Buffer(wire, SPEC, path.as_uri())
        assert found(wire) == uris(*paths)
    for uri in ("untitled:a/b", "untitled:a%2Fb"):
        Buffer(wire, "twin o- top.", uri)
    assert set(found(wire, "twin")) == {"untitled:a/b", "untitled:a%2Fb"}


def test_the_search_follows_changes_to_files_and_folders(wire, tmp_path):
    spec, other = write(tmp_path / "one/a.lo"), write(tmp_path / "two/b.lo")
    one, two = ({"uri": path.parent.as_uri(), "name": ""} for path in (spec, other))
    wire.start(rootUri=one["uri"], workspaceFolders=[one])
    assert found(wire) == uris(spec)
    write(spec, "renamed: use^2 o- top.\n")
    assert (found(wire), found(wire, "renamed")) == ([], uris(spec))
    wire.notify("workspace/didChangeWorkspaceFolders", event={"added": [], "removed": [one]})
    assert found(wire, "") == []
    wire.notify("workspace/didChangeWorkspaceFolders", event={"added": [two], "removed": []})
    assert found(wire) == uris(other)


@pytest.mark.skipif(sys.platform != "linux", reason="It counts the bytes that a process reads.")
def test_a_spec_is_read_once_for_all_searches(wire, tmp_path):
    specs = [write(tmp_path / f"{n}.lo", f"{SPEC}% {'long ' * 40_000}") for n in range(10)]
    wire.start(rootUri=tmp_path.as_uri())
    server = psutil.Process(wire.process.pid)
    before = server.io_counters().read_chars
    for _ in range(5):
        number = wire.ask("workspace/symbol", query="mutex")
        wire.refusal("$/ping")
        wire.notify("$/cancelRequest", id=number)
    assert found(wire) == found(wire) == uris(*specs)
    assert server.io_counters().read_chars - before < 1.5 * sum(p.stat().st_size for p in specs)


async def test_a_cancelled_search_stops_and_the_next_goes_on_from_there(tmp_path, monkeypatch):
    write(tmp_path / "long.lo", "".join(f"% A note.\nr{n}: p\n  o- q.\n" for n in range(400)))
    parsed, parse, saved = [], Document.parse, saved_symbols.SavedSymbols()
    monkeypatch.setattr(Document, "parse", lambda text: parsed.append(text) or parse(text))

    async def search():
        specs = saved.of(saved_files([tmp_path], ()), "utf-16")
        return [(s.name, s.where.start.line) async for _, symbols in specs for s in symbols]

    first = asyncio.create_task(search())
    while not parsed:
        await asyncio.sleep(0)
    first.cancel()
    await asyncio.sleep(0.05)
    assert len(parsed) == 1
    rules = [(f"r{n}", 3 * n + 1) for n in range(400)]
    assert await search() == await search() == [("p/0", 1), ("q/0", 2), *rules]
    assert len(parsed) == len(set(parsed))
