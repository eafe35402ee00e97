---@param command lsp.Command
---@param context { bufnr: integer }
local function run_on_server(command, context)
  require("lo.server").execute(context.bufnr, command.command)
end

---@type vim.lsp.Config
return {
  cmd = { require("lo.executable").default(), "serve" },
  filetypes = { "lo" },
  init_options = { traceView = true },
  -- Edits then carry their version, so that Neovim refuses one made for an older text.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
  -- The server waits for a pause in the typing itself.
  flags = { debounce_text_changes = 10 },
  handlers = {
    ["lo/status"] = function(_, status, context)
      require("lo.status").receive(status, context.client_id)
    end,
  },
  commands = {
    ["lo.showTrace"] = function(command, context)
      require("lo.trace.split").open(context.bufnr, { subject = command.arguments[1].subject })
    end,
    -- Left to Neovim, these would be followed by its own copy of each lens.
    ["lo.check"] = run_on_server,
    ["lo.runLonger"] = run_on_server,
    ["lo.stop"] = run_on_server,
  },
}
