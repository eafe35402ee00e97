-- What users call. Each function acts on the current spec, or on that of the current split.

local play = require("lo.play.split")
local server = require("lo.server")
local split = require("lo.trace.split")
local status = require("lo.status")
local text = require("lo.text")

local M = {}

local SIGNS =
  { checking = "…", passed = "✓", failed = "✗", unknown = "?", broken = "!", idle = "·" }

---What the split that the cursor is in shows.
---@return integer? spec
---@return lo.Target?
---@return integer? step
local function in_split()
  if play.under_cursor() then
    return play.under_cursor()
  end
  return split.under_cursor()
end

---Calls `action` with the spec and the statement that the user is at, or says why there is none.
---@param action fun(buf: integer, target: lo.Target, step?: integer)
local function at_cursor(action)
  local buf, target, step = in_split()
  buf = buf or vim.api.nvim_get_current_buf()
  local client = server.needed_by(buf)
  if client then
    local cursor = vim.lsp.util.make_position_params(0, client.offset_encoding)
    action(buf, target or { position = cursor.position }, step)
  end
end

---For a view that follows the spec's verdict, which a played run has none of.
---@param open fun(buf: integer, target: lo.Target)
local function open_trace(open)
  at_cursor(function(buf, target)
    open(buf, play.under_cursor() and {} or target)
  end)
end

---@param command string
local function execute(command)
  at_cursor(function(buf)
    server.execute(buf, command)
  end)
end

function M.check()
  execute("lo.check")
end

function M.run_longer()
  execute("lo.runLonger")
end

function M.stop()
  execute("lo.stop")
end

M.restart = server.restart

function M.trace()
  open_trace(split.open)
end

function M.play()
  at_cursor(play.open)
end

function M.quickfix()
  open_trace(require("lo.trace.quickfix").open)
end

---Moves through the trace in the split, or opens it.
---@param count integer Negative to go back.
function M.step(count)
  if split.is_open() then
    split.step(count)
  else
    M.trace()
  end
end

---@param path string Its extension chooses the format.
---@param options? { overwrite?: boolean }
function M.export(path, options)
  at_cursor(function(buf, target)
    require("lo.trace.export").write(buf, target, path, (options or {}).overwrite)
  end)
end

---@param buf? integer The current spec if left out.
---@return lo.Status? status Nil where no server is attached.
function M.status(buf)
  local is_current = (buf or 0) == 0
  return status.of(is_current and (in_split() or vim.api.nvim_get_current_buf()) or buf)
end

---The verdict as a piece of 'statusline', so with each `%` doubled.
---@param buf? integer
---@return string
function M.statusline(buf)
  local now = M.status(buf)
  return now and text.for_statusline(("%s %s"):format(SIGNS[now.state], now.text)) or ""
end

return M
