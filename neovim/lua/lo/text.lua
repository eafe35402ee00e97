-- Shows text that may hold a user's names and paths as it is.

local M = {}

---@param text string
---@return string line With control characters spelled as Vim does, such as `^[`.
function M.one_line(text)
  return (
    text:gsub("%c", function(control)
      return control == "\0" and "^@" or vim.fn.strtrans(control)
    end)
  )
end

---@param text string
---@return string
function M.for_statusline(text)
  return (M.one_line(text):gsub("%%", "%%%%"))
end

---@param message string
---@param level? integer A warning if left out.
function M.tell(message, level)
  vim.notify("lo-lsp: " .. M.one_line(message), level or vim.log.levels.WARN)
end

return M
