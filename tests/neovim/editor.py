"""A real headless Neovim with the plugin, and what its user would see."""

import json
import os
import queue
import shutil
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
PLUGIN = ROOT / "neovim"
SEARCH_PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
NVIM = shutil.which("nvim", path=SEARCH_PATH)
SERVER = shutil.which("lo-lsp", path=SEARCH_PATH)
PATIENCE_SECONDS = 60

FLAWED_LOCK = (ROOT / "tests/data/conformance/lock_flawed.lo").read_text(encoding="utf-8")
UNSAFE = "bad: a o- top.\ngoal a.\n"
TYPE_THE_REPAIR = "3G0fmiforall X. <Esc>"


def eventually(look, is_right=bool):
    """What `look` returns once it is right. `is_right` may also be the value itself."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        seen = look()
        if is_right(seen) if callable(is_right) else seen == is_right:
            return seen
        assert time.monotonic() < deadline, f"still {seen!r}"
        time.sleep(0.01)


class Neovim:
    def __init__(self, home, plugin=PLUGIN, search_path=SEARCH_PATH):
        self.folder = home
        folders = {f"XDG_{kind}_HOME": str(home / kind) for kind in ("CONFIG", "DATA", "STATE")}
        self._process = subprocess.Popen(
            [NVIM, "--headless", "-i", "NONE", "-u", Path(__file__).with_name("bridge.lua")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=home,
            env={
                **os.environ,
                **folders,
                "XDG_CACHE_HOME": str(home / "CACHE"),
                "HOME": str(home),
                "PATH": search_path,
                "LO_PLUGIN": str(plugin),
            },
            encoding="utf-8",
        )
        self._answers = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.stdin.close()
        try:
            self._process.wait(PATIENCE_SECONDS)
        finally:
            self._process.kill()

    def _read(self):
        with self._process.stdout as lines:
            for line in lines:
                self._answers.put(line)

    def server(self):
        (server,) = psutil.Process(self._process.pid).children()
        return server

    @contextmanager
    def server_paused(self):
        server = self.server()
        server.suspend()
        try:
            yield
        finally:
            server.resume()

    def lua(self, code, *arguments):
        print(json.dumps({"code": code, "arguments": arguments}), file=self._process.stdin)
        self._process.stdin.flush()
        answer = json.loads(self._answers.get(timeout=PATIENCE_SECONDS))
        assert answer["ok"], answer["value"]
        return answer.get("value")

    def call(self, function, *arguments):
        return self.lua(f"return vim.fn.{function}(...)", *arguments)

    def command(self, line):
        self.lua("vim.cmd(...)", line)

    def type(self, keys):
        self.lua(
            "_G.is_typed = false; vim.api.nvim_input(...)", f"{keys}<Cmd>lua is_typed=true<CR>"
        )
        eventually(lambda: self.lua("return is_typed"))

    def edit(self, text, name="spec.lo"):
        path = self.folder / name
        path.write_bytes(text.encode())
        self.command(f"edit {self.call('fnameescape', str(path))}")
        return path

    def open(self, text, state, name="spec.lo"):
        """Edits a file, and waits for its status and its lenses."""
        path = self.edit(text, name)
        eventually(self.state, state)
        eventually(self.lenses, lambda lenses: lenses and "checking" not in str(lenses))
        return path

    def state(self):
        return self.lua("return (require('lo').status() or {}).state")

    def notices(self):
        return self.lua("return notices")

    def lines(self, buffer="%"):
        return self.call("getbufline", buffer, 1, "$")

    def errors(self):
        """The text under each error."""
        return self.lua("""
            return vim.tbl_map(function(d)
              return vim.api.nvim_buf_get_text(0, d.lnum, d.col, d.end_lnum, d.end_col, {})[1]
            end, vim.diagnostic.get(0, { severity = "ERROR" }))
        """)

    def marks(self, buffer="%"):
        code = "return vim.api.nvim_buf_get_extmarks(..., -1, 0, -1, { details = true })"
        return self.lua(code, self.call("bufnr", buffer))

    def lenses(self):
        """The lenses that are drawn as current, by line number."""
        drawn = (
            (row + 1, chunk)
            for _, row, _, mark in self.marks()
            for chunk in mark.get("virt_lines", [mark.get("virt_text", [])])[0]
        )
        return {line: text.strip(" ▸") for line, (text, group) in drawn if group == "LoLens"}

    def highlighted(self, group, buffer="%"):
        lines = self.lines(buffer)
        return [
            lines[row].encode()[column : mark["end_col"]].decode()
            for _, row, column, mark in self.marks(buffer)
            if mark.get("hl_group") == group
        ]

    def screen(self):
        return self.lua("""
            vim.cmd.redraw()
            local rows = {}
            for row = 1, vim.o.lines do
              local cells = {}
              for column = 1, vim.o.columns do
                cells[column] = vim.fn.screenstring(row, column)
              end
              rows[row] = table.concat(cells)
            end
            return table.concat(rows, "\\n")
        """)

    def offer(self, title):
        """Opens the menu of code actions at the cursor, until it holds one with this title."""
        self.lua(
            """
            local title = ...
            _G.choose = nil
            vim.ui.select = function(items, _, on_choice)
              local item = vim.iter(items):find(function(each)
                return vim.regex(title):match_str(each.action.title) ~= nil
              end)
              _G.choose = item and function() on_choice(item) end
            end
            """,
            title,
        )
        eventually(
            lambda: self.lua("""
                vim.lsp.buf.code_action()
                return vim.wait(2000, function() return choose ~= nil end, 10)
            """)
        )

    def choose(self):
        self.lua("choose()")
