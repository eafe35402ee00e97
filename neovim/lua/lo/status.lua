-- The state of each spec's check. `User LoStatus` announces every change.

local M = {}

---@class lo.Status
---@field state "checking"|"passed"|"failed"|"unknown"|"broken"|"idle"
---@field text string

local CHECKING = { state = "checking", text = "checking…" }

---@type table<integer, { client_id: integer, version?: integer, status?: lo.Status }>
local tracked = {}

---@param buf integer
local function announce(buf)
  vim.api.nvim_exec_autocmds(
    "User",
    { pattern = "LoStatus", modeline = false, data = { buf = buf } }
  )
  vim.cmd.redrawstatus({ bang = true })
end

---@param buf integer
---@param version integer?
---@return boolean
function M.is_current(buf, version)
  return tracked[buf] ~= nil and version == vim.lsp.util.buf_versions[buf]
end

---A verdict on an older text counts for nothing.
---@param buf integer
---@return lo.Status?
function M.of(buf)
  local entry = tracked[buf]
  return entry and (M.is_current(buf, entry.version) and entry.status or CHECKING)
end

---@param buf integer
---@param client_id integer
function M.track(buf, client_id)
  local entry = { client_id = client_id }
  local is_due = false
  local function on_change()
    if not is_due then -- One command can change thousands of lines, one at a time.
      is_due = true
      vim.schedule(function()
        is_due = false
        announce(buf)
      end)
    end
    return tracked[buf] ~= entry
  end
  tracked[buf] = entry
  vim.api.nvim_buf_attach(buf, false, { on_lines = on_change, on_reload = on_change })
end

---@param buf integer
function M.forget(buf)
  tracked[buf] = nil
  vim.schedule(function() -- The buffer may be in the middle of closing.
    announce(buf)
  end)
end

---Handles `lo/status`.
---@param params { uri: string, version: integer, state: string, text: string }
---@param client_id integer
function M.receive(params, client_id)
  for buf, entry in pairs(tracked) do
    if entry.client_id == client_id and vim.uri_from_bufnr(buf) == params.uri then
      entry.version, entry.status = params.version, { state = params.state, text = params.text }
      announce(buf)
    end
  end
end

return M
