-- The trace split: which spec it follows, and the step that the user is at.

local pages = require("lo.trace.page")
local views = require("lo.trace.view")
local window = require("lo.trace.window")

local M = {}

local api = vim.api
local namespace = api.nvim_create_namespace("lo.trace.step")

---@class lo.Split
---@field buf integer
---@field spec integer
---@field target lo.Target
---@field unfollow fun()
---@field stops lo.Stop[] Empty while the page is outdated.
---@field at integer The chosen stop or 0. It outlasts the messages between two verdicts.
---@field kind? string Of the last view that was no message.
---@field encoding? string

local split ---@type lo.Split?

local function unmark()
  for _, buf in ipairs({ split.buf, split.spec }) do
    if api.nvim_buf_is_loaded(buf) then
      api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
    end
  end
end

---Highlights the chosen stop, and its clause in the spec.
local function mark()
  unmark()
  local stop = split.stops[split.at]
  window.set_heading(split.buf, stop and stop.label or "")
  if stop then
    local lines = { end_row = stop.last - 1, line_hl_group = "LoCurrentStep" }
    api.nvim_buf_set_extmark(split.buf, namespace, stop.first - 1, 0, lines)
  end
  if stop and stop.clause then
    local row, column = views.place(split.spec, stop.clause.range.start, split.encoding)
    local end_row, end_col = views.place(split.spec, stop.clause.range["end"], split.encoding)
    local clause = { end_row = end_row, end_col = end_col, hl_group = "LoFiring", strict = false }
    api.nvim_buf_set_extmark(split.spec, namespace, row, column, clause)
  end
end

---Moves the spec's cursor to the chosen clause. Only the user's own moves do so, never an update.
local function reveal_clause()
  local clause, win = vim.tbl_get(split.stops, split.at, "clause"), vim.fn.bufwinid(split.spec)
  if clause and win ~= -1 then
    local row, column = views.place(split.spec, clause.range.start, split.encoding)
    api.nvim_win_set_cursor(win, { row + 1, column })
  end
end

local function choose_at_cursor()
  local line = vim.fn.line(".")
  for index, stop in ipairs(split.stops) do
    if stop.first <= line and line <= stop.last and index ~= split.at then
      split.at = index
      mark()
      reveal_clause()
    end
  end
end

local function go_to_clause()
  if not api.nvim_buf_is_loaded(split.spec) then
    return
  elseif vim.fn.win_gotoid(vim.fn.bufwinid(split.spec)) == 0 then
    api.nvim_open_win(split.spec, true, { split = "left" })
  end
  reveal_clause()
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
  window.set_heading(split.buf, "Outdated: " .. (has_server and "checking…" or "not checked now"))
end

local function release()
  split.unfollow()
  unmark()
  split = nil
end

---@return integer buf
local function new_buffer()
  local buf = window.new_buffer()
  local function map(keys, action, desc)
    vim.keymap.set("n", keys, action, { buffer = buf, nowait = true, desc = desc })
  end
  map("]]", "<Cmd>execute v:count1 'LoNext'<CR>", "Next step")
  map("[[", "<Cmd>execute v:count1 'LoPrevious'<CR>", "Previous step")
  map("<CR>", go_to_clause, "Go to the step's clause")
  map("q", "<Cmd>bwipeout<CR>", "Close the trace")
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
  split = { buf = buf, spec = spec, target = target, unfollow = unfollow, stops = {}, at = 0 }
  window.enter(buf)
  window.draw(buf, {})
  window.set_heading(buf, "")
end

---@return boolean is_open In this tab page.
function M.is_open()
  return split ~= nil and vim.fn.bufwinid(split.buf) ~= -1
end

---What the split shows, if the cursor is in it.
---@return integer? spec
---@return lo.Target?
function M.under_cursor()
  if split and split.buf == api.nvim_get_current_buf() and api.nvim_buf_is_valid(split.spec) then
    return split.spec, split.target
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
  reveal_clause()
end

return M
