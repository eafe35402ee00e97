-- Draws each lens above its statement. Neovim 0.11 would put it at the end of the line, where a
-- narrow window hides it, and skips a refresh that is asked for while another is under way.

local text = require("lo.text")

local M = {}

local namespace = vim.api.nvim_create_namespace("lo.lenses")

---@param buf integer
---@param row integer
---@param title string
---@param highlight string
---@param id? integer The mark to draw again.
---@return integer id
local function draw(buf, row, title, highlight, id)
  local line = vim.api.nvim_buf_get_lines(buf, row, row + 1, false)[1] or ""
  local column, mark = 0, { id = id, strict = false }
  if row == 0 then -- Neovim keeps a virtual line above the first line scrolled out of sight.
    column, mark.virt_text_pos = #line, "inline"
    mark.virt_text = { { "  ▸ " .. title, highlight } }
  else
    mark.virt_lines_above = true
    mark.virt_lines = { { { "▸ " .. title, highlight } } }
  end
  return vim.api.nvim_buf_set_extmark(buf, namespace, row, column, mark)
end

---@param lenses lsp.CodeLens[]
---@return table<integer, string>
local function titles_by_row(lenses)
  local titles = {}
  for _, lens in ipairs(lenses) do
    local row, title = lens.range.start.line, text.one_line(lens.command.title)
    titles[row] = titles[row] and titles[row] .. "  ▸ " .. title or title
  end
  return titles
end

---@param buf integer
---@return fun() stop Also takes the lenses away.
function M.follow(buf)
  local titles_by_mark = {} ---@type table<integer, string>

  local function clear()
    titles_by_mark = {}
    vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  end

  local stop = require("lo.feed").start(buf, {
    method = "textDocument/codeLens",
    params = function()
      return { textDocument = vim.lsp.util.make_text_document_params(buf) }
    end,
    show = function(lenses, client)
      clear()
      for row, title in pairs(titles_by_row(lenses)) do
        titles_by_mark[draw(buf, row, title, "LoLens")] = title
      end
      -- For `vim.lsp.codelens.run()`, in place of any that the user's own refresh has drawn.
      vim.lsp.codelens.clear(client.id, buf)
      vim.lsp.codelens.save(lenses, buf, client.id)
    end,
    outdate = function()
      for id, title in pairs(titles_by_mark) do
        local row = vim.api.nvim_buf_get_extmark_by_id(buf, namespace, id, {})[1]
        if row then
          draw(buf, row, title, "LoOutdated", id)
        end
      end
    end,
  })

  return function()
    stop()
    clear()
  end
end

return M
