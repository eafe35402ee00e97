-- The scratch buffer and window that a page is drawn in.

local text = require("lo.text")

local M = {}

local api = vim.api
local namespace = api.nvim_create_namespace("lo.trace.page")

local NARROWEST_SIDE_BY_SIDE = 120

local OPTIONS = {
  breakindent = true,
  breakindentopt = "shift:2",
  colorcolumn = "",
  cursorline = false,
  foldenable = false,
  linebreak = true,
  list = false,
  number = false,
  relativenumber = false,
  signcolumn = "no",
  spell = false,
  wrap = true,
}

---@param buf integer
---@param keys string
---@param action string|function
---@param desc string
function M.map(buf, keys, action, desc)
  vim.keymap.set("n", keys, action, { buffer = buf, nowait = true, desc = desc })
end

---@param name string
---@return integer buf
function M.new_buffer(name)
  local buf = api.nvim_create_buf(false, true)
  api.nvim_buf_set_name(buf, name)
  vim.bo[buf].bufhidden = "wipe"
  vim.bo[buf].modifiable = false
  vim.bo[buf].undolevels = -1
  M.map(buf, "q", "<Cmd>bwipeout<CR>", "Close")
  return buf
end

---Enters the buffer's window in this tab page, which it opens, or takes from the other page.
---@param buf integer
---@param filetype string
function M.enter(buf, filetype)
  local win = vim.fn.bufwinid(buf)
  if win ~= -1 then
    return api.nvim_set_current_win(win)
  end
  if vim.startswith(api.nvim_buf_get_name(0), "lo://") then
    api.nvim_win_set_buf(0, buf)
  else
    local side = api.nvim_win_get_width(0) >= NARROWEST_SIDE_BY_SIDE and "right" or "below"
    api.nvim_open_win(buf, true, { split = side })
  end
  for name, value in pairs(OPTIONS) do
    vim.wo[0][0][name] = value
  end
  vim.bo[buf].filetype = filetype
end

---@param buf integer
---@param lines lo.Chunk[][]
function M.draw(buf, lines)
  local texts, marks = {}, {}
  for row, chunks in ipairs(lines) do
    local pieces, column = {}, 0
    for _, chunk in ipairs(chunks) do
      local piece = text.one_line(chunk[1])
      if chunk[2] and piece ~= "" then
        table.insert(marks, { row - 1, column, { end_col = column + #piece, hl_group = chunk[2] } })
      end
      table.insert(pieces, piece)
      column = column + #piece
    end
    texts[row] = table.concat(pieces)
  end
  api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  if not vim.deep_equal(texts, api.nvim_buf_get_lines(buf, 0, -1, true)) then
    vim.bo[buf].modifiable = true
    api.nvim_buf_set_lines(buf, 0, -1, true, texts)
    vim.bo[buf].modifiable = false
  end
  for _, mark in ipairs(marks) do
    api.nvim_buf_set_extmark(buf, namespace, unpack(mark))
  end
end

---Greys out the page until the next one is drawn.
---@param buf integer
function M.fade(buf)
  api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  local whole = { end_row = api.nvim_buf_line_count(buf), hl_group = "LoOutdated" }
  api.nvim_buf_set_extmark(buf, namespace, 0, 0, whole)
end

---@param buf integer
---@param heading string
---@param keys string Shown beside it, if there is room.
function M.set_heading(buf, heading, keys)
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    local has_room = api.nvim_strwidth(heading .. keys) + 3 < api.nvim_win_get_width(win)
    local hint = has_room and ("%%=%%#LoNote#%s "):format(keys) or ""
    vim.wo[win][0].winbar = " " .. text.for_statusline(heading) .. hint
  end
end

---Puts the cursor on a line, with those as far as `other` in sight if they fit.
---@param buf integer
---@param line integer
---@param other integer
function M.reveal(buf, line, other)
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    api.nvim_win_set_cursor(win, { other, 0 })
    api.nvim_win_call(win, vim.fn.winline) -- Scrolls now, not at the next redraw.
    api.nvim_win_set_cursor(win, { line, 0 })
  end
end

return M
