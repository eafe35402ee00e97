-- Neovim finds the buffer for a diagnostic or an edit by its name, so a spec must have one.

local M = {}

local SCHEME = "untitled://"

local group = vim.api.nvim_create_augroup("lo.untitled", {})

vim.api.nvim_create_autocmd("BufWriteCmd", {
  group = group,
  pattern = SCHEME .. "spec-*.lo",
  callback = function()
    require("lo.text").tell("This spec has no file yet. Use :write NAME.lo", vim.log.levels.ERROR)
  end,
})

---Gives the buffer a stand-in name if it has none. The first `:write FILE` replaces it.
---@param buf integer
function M.name(buf)
  if vim.api.nvim_buf_get_name(buf) ~= "" then
    return
  end
  vim.api.nvim_buf_set_name(buf, ("%sspec-%d.lo"):format(SCHEME, buf))
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = group,
    buffer = buf,
    once = true,
    nested = true,
    callback = function(event)
      if vim.startswith(vim.api.nvim_buf_get_name(buf), SCHEME) then
        vim.api.nvim_buf_set_name(buf, event.match)
        -- Only a write under its own name makes the file the buffer's own.
        vim.cmd("silent noautocmd write!")
      end
    end,
  })
end

return M
