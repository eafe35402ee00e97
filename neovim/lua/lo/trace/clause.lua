-- Points at a clause in the spec, for a split beside it.

local views = require("lo.trace.view")

local M = {}

local api = vim.api

---@class lo.Pointer
---@field spec integer
---@field namespace integer
---@field encoding? string Of the ranges that it is given.

---Highlights this clause and no other.
---@param pointer lo.Pointer
---@param clause? lo.Clause
function M.mark(pointer, clause)
  if not api.nvim_buf_is_loaded(pointer.spec) then
    return
  end
  api.nvim_buf_clear_namespace(pointer.spec, pointer.namespace, 0, -1)
  if clause then
    local row, column = views.place(pointer.spec, clause.range.start, pointer.encoding)
    local end_row, end_col = views.place(pointer.spec, clause.range["end"], pointer.encoding)
    local mark = { end_row = end_row, end_col = end_col, hl_group = "LoFiring", strict = false }
    api.nvim_buf_set_extmark(pointer.spec, pointer.namespace, row, column, mark)
  end
end

---Moves the spec's cursor to the clause. Only the user's own moves do so, never an update.
---@param pointer lo.Pointer
---@param clause? lo.Clause
function M.reveal(pointer, clause)
  local win = vim.fn.bufwinid(pointer.spec)
  if clause and win ~= -1 then
    local row, column = views.place(pointer.spec, clause.range.start, pointer.encoding)
    api.nvim_win_set_cursor(win, { row + 1, column })
  end
end

---Enters the spec's window, which it opens if need be.
---@param pointer lo.Pointer
---@param clause? lo.Clause
function M.go_to(pointer, clause)
  if not api.nvim_buf_is_loaded(pointer.spec) then
    return
  elseif vim.fn.win_gotoid(vim.fn.bufwinid(pointer.spec)) == 0 then
    api.nvim_open_win(pointer.spec, true, { split = "left" })
  end
  M.reveal(pointer, clause)
end

return M
