-- Keeps a buffer's name and version such that the server and Neovim mean the same text by them.

local server = require("lo.server")
local status = require("lo.status")

local M = {}

---Neovim numbers a text 0 until its first change, and applies an edit made for version 0 to any
---later text. It also keeps the number when it reloads a file.
---@param buf integer
local function renumber(buf)
  vim.lsp.util.buf_versions[buf] = vim.b[buf].changedtick
end

---To be called before the server is attached.
---@param buf integer
function M.prepare(buf)
  if vim.bo[buf].buftype == "" and not server.client(buf) then
    require("lo.untitled").name(buf)
    renumber(buf)
  end
end

---@param buf integer
---@param client_id integer
function M.attach(buf, client_id)
  local group = vim.api.nvim_create_augroup("lo.document." .. buf, {})
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buf, callback = callback })
  end

  status.track(buf, client_id)
  local stop_lenses = require("lo.lenses").follow(buf)

  on("LspDetach", function(event)
    if event.data.client_id == client_id then
      vim.api.nvim_del_augroup_by_id(group)
      stop_lenses()
      status.forget(buf)
    end
  end)
  on("BufReadPost", function()
    renumber(buf)
  end)
  -- Neovim would go on under the new name without opening it on the server.
  on("BufFilePre", function()
    vim.lsp.buf_detach_client(buf, client_id)
    vim.api.nvim_create_autocmd("BufFilePost", {
      buffer = buf,
      once = true,
      callback = function()
        M.prepare(buf)
        vim.lsp.buf_attach_client(buf, client_id)
      end,
    })
  end)
end

return M
