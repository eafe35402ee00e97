if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = "% %s"
vim.bo.comments = ":%"
vim.opt_local.formatoptions:remove("t")
vim.opt_local.formatoptions:append("cqj")
vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions<"

-- This file runs before Neovim starts the server or attaches it.
local is_plugin_loaded = vim.fn.exists(":LoCheck") == 2
if is_plugin_loaded then
  require("lo.executable").prepare()
  require("lo.document").prepare(vim.api.nvim_get_current_buf())
end
