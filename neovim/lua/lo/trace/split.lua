-- The trace split: which spec it follows, and the step that the user is at.

local clauses = require("lo.trace.clause")
local pages = require("lo.trace.page")
local views = require("lo.trace.view")
local window = require("lo.trace.window")

local M = {}

local api = vim.api
local namespace = api.nvim_create_namespace("lo.trace.step")

local KEYS = "]] next  [[ back  p play  q close"

---@class lo.Split: lo.Pointer
---@field buf integer
---@field target lo.Target
---@field unfollow fun()
---@field stops lo.Stop[] Empty while the page is outdated.
---@field at integer The chosen stop or 0. It outlasts the messages between two verdicts.
---@field kind? string Of the last view that was no message.

local split ---@type lo.Split?

---@return lo.Clause?
local function chosen_clause()
  return vim.tbl_get(split.stops, split.at, "clause")
end

local function unmark()
  api.nvim_buf_clear_namespace(split.buf, namespace, 0, -1)
  clauses.mark(split, nil)
end

---Highlights the chosen stop, and its clause in the spec.
local function mark()
  unmark()
  local stop = split.stops[split.at]
  window.set_heading(split.buf, stop and stop.label or "", KEYS)
  if stop then
    local lines = { end_row = stop.last - 1, line_hl_group = "LoCurrentStep" }
    api.nvim_buf_set_extmark(split.buf, namespace, stop.first - 1, 0, lines)
    clauses.mark(split, stop.clause)
  end
end

local function choose_at_cursor()
  local line = vim.fn.line(".")
  for index, stop in ipairs(split.stops) do
    if stop.first <= line and line <= stop.last and index ~= split.at then
      split.at = index
      mark()
      clauses.reveal(split, chosen_clause())
    end
  end
end

local function go_to_clause()
  clauses.go_to(split, chosen_clause())
end

---@param view lo.View
---@param encoding string
local function show(view, encoding)
  local page = pages.of(view)
  window.draw(split.buf, page.lines)
  split.stops, split.encoding = page.stops, encoding
  if view.kind ~= "message" then
    local start = view.trace and 1 or 0
    split.at = view.kind == split.kind and math.min(split.at, #page.stops) or start
    split.kind = view.kind
  end
  mark()
end

local function outdate()
  local has_server = require("lo.status").of(split.spec) ~= nil
  split.stops = {}
  unmark()
  window.fade(split.buf)
  local reason = has_server and "checking…" or "not checked now"
  window.set_heading(split.buf, "Outdated: " .. reason, KEYS)
end

local function release()
  split.unfollow()
  unmark()
  split = nil
end

---@return integer buf
local function new_buffer()
  local buf = window.new_buffer("lo://trace")
  window.map(buf, "]]", "<Cmd>execute v:count1 'LoNext'<CR>", "Next step")
  window.map(buf, "[[", "<Cmd>execute v:count1 'LoPrevious'<CR>", "Previous step")
  window.map(buf, "<CR>", go_to_clause, "Go to the step's clause")
  window.map(buf, "p", "<Cmd>LoPlay<CR>", "Play from this step")
  api.nvim_create_autocmd("CursorMoved", { buffer = buf, callback = choose_at_cursor })
  api.nvim_create_autocmd("BufWipeout", { buffer = buf, callback = release })
  return buf
end

---@param spec integer
---@param target lo.Target
function M.open(spec, target)
  local buf = split and split.buf or new_buffer()
  if split then
    release()
  end
  local unfollow = views.follow(spec, target, show, outdate)
  split = {
    buf = buf,
    spec = spec,
    namespace = namespace,
    target = target,
    unfollow = unfollow,
    stops = {},
    at = 0,
  }
  window.enter(buf, "lotrace")
  window.draw(buf, {})
  window.set_heading(buf, "", KEYS)
end

---@return boolean is_open In this tab page.
function M.is_open()
  return split ~= nil and vim.fn.bufwinid(split.buf) ~= -1
end

---What the split shows, if the cursor is in it.
---@return integer? spec
---@return lo.Target?
---@return integer? step The chosen one of a trace: from 0, or -1 for its start.
function M.under_cursor()
  if split and split.buf == api.nvim_get_current_buf() and api.nvim_buf_is_valid(split.spec) then
    local is_at_step = split.kind == "trace" and #split.stops > 0
    return split.spec, split.target, is_at_step and split.at - 2 or nil
  end
end

---@param count integer Negative to go back.
function M.step(count)
  if #split.stops == 0 then
    return
  end
  split.at = math.max(1, math.min(split.at + count, #split.stops))
  local stop = split.stops[split.at]
  mark()
  window.reveal(split.buf, stop.first, stop.last)
  clauses.reveal(split, chosen_clause())
end

return M
