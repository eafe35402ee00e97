-- Finds the program that serves LSP.

local M = {}

local NAME = "lo-lsp"

---`lo-lsp` on PATH, or else the one in the `.venv` of the clone that holds this plugin.
---@return string
function M.default()
  local this_file = vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2))
  local clone = vim.fn.fnamemodify(this_file, ":h:h:h:h")
  local scripts = vim.fn.has("win32") == 1 and "Scripts" or "bin"
  local in_clone = vim.fn.exepath(vim.fs.joinpath(clone, ".venv", scripts, NAME))
  return vim.fn.executable(NAME) == 0 and in_clone ~= "" and in_clone or NAME
end

---The configured command with `~` expanded, or nil if it is a function that starts the server.
---@return string[]?
function M.command()
  local cmd = vim.lsp.config.lo.cmd
  if type(cmd) == "function" then
    return nil
  end
  local words = type(cmd) == "table" and cmd or { cmd, "serve" }
  return { vim.fs.normalize(words[1] or NAME, { expand_env = false }), unpack(words, 2) }
end

---@return string? problem Why the server cannot start.
function M.problem()
  local cmd = M.command()
  if cmd and vim.fn.executable(cmd[1]) == 0 then
    local place = cmd[1]:find("/") and "is not a program" or "is not on PATH"
    return ("`%s` %s. Install it or give its path: :help lo-server"):format(cmd[1], place)
  end
end

local last_problem ---@type string?

---Neovim expands no `~` in a command, and only logs one that it cannot find.
function M.prepare()
  local cmd, problem = M.command(), M.problem()
  if cmd and not vim.deep_equal(cmd, vim.lsp.config.lo.cmd) then
    vim.lsp.config("lo", { cmd = cmd })
  end
  if problem and problem ~= last_problem then
    vim.schedule(function() -- Or the message about the opened file would cover it.
      require("lo.text").tell(problem)
    end)
  end
  last_problem = problem
end

return M
