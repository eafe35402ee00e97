if vim.g.loaded_lo then
  return
end
if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("The lo-lsp plugin needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  return
end
vim.g.loaded_lo = true

for group, link in pairs({
  LoLens = "Comment",
  LoOutdated = "NonText",
  LoFiring = "DiffChange",
  LoTitle = "Title",
  LoStep = "Function",
  LoCurrentStep = "CursorLine",
  LoBranch = "DiagnosticWarn",
  LoConsumed = "Removed",
  LoProduced = "Added",
  LoBad = "DiagnosticError",
  LoGood = "DiagnosticOk",
  LoCode = "Identifier",
  LoNote = "Comment",
  -- The default colours would show variables, fresh names and constants alike.
  ["@lsp.type.variable.lo"] = "Identifier",
  ["@lsp.type.typeParameter.lo"] = "Added",
}) do
  vim.api.nvim_set_hl(0, group, { link = link, default = true })
end

local command = vim.api.nvim_create_user_command

for name, action in pairs({
  LoTrace = { "trace", "Show the trace, or why the goal is safe, in a split" },
  LoPlay = { "play", "Take the steps yourself, in a split" },
  LoQuickfix = { "quickfix", "Put the trace in the quickfix list" },
  LoCheck = { "check", "Check the spec now" },
  LoRunLonger = { "run_longer", "Check again with four times the time" },
  LoStop = { "stop", "Stop the running check" },
  LoRestart = { "restart", "Start the server again" },
}) do
  command(name, function()
    require("lo")[action[1]]()
  end, { bar = true, desc = action[2] })
end

command("LoNext", function(given)
  require("lo").step(given.count)
end, { bar = true, count = 1, desc = "Go to the trace's next step" })

command("LoPrevious", function(given)
  require("lo").step(-given.count)
end, { bar = true, count = 1, desc = "Go to the trace's previous step" })

command("LoExport", function(given)
  require("lo").export(given.args, { overwrite = given.bang })
end, { nargs = 1, bang = true, complete = "file", desc = "Write the trace to a file" })

vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("lo", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "lo" then
      require("lo.document").attach(event.buf, client.id)
    end
  end,
})

vim.lsp.enable("lo")
