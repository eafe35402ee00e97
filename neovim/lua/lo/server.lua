-- Talks to the running server.

local text = require("lo.text")

local M = {}

---@param buf integer
---@return vim.lsp.Client?
function M.client(buf)
  return vim.iter(vim.lsp.get_clients({ name = "lo", bufnr = buf })):find(function(client)
    return not client:is_stopped()
  end)
end

---The buffer's client. If it has none, the user is told why.
---@param buf integer
---@return vim.lsp.Client?
function M.needed_by(buf)
  local client = M.client(buf)
  if not client and vim.bo[buf].filetype ~= "lo" then
    text.tell("This buffer is not a spec. Open a .lo file, or :set filetype=lo")
  elseif not client then
    text.tell(require("lo.executable").problem() or "The server is not running. Try :LoRestart")
  end
  return client
end

---Shows the server's refusal, or hands on its result.
---@param buf integer
---@param method string
---@param params table
---@param on_result? fun(result: any, context: lsp.HandlerContext)
function M.request(buf, method, params, on_result)
  local client = M.needed_by(buf)
  if not client then
    return
  end
  client:request(method, params, function(err, result, context)
    if err then
      text.tell(err.message)
    elseif on_result then
      on_result(result, context)
    end
  end, buf)
end

---@param buf integer
---@param command string
function M.execute(buf, command)
  local arguments = { { uri = vim.uri_from_bufnr(buf) } }
  M.request(buf, "workspace/executeCommand", { command = command, arguments = arguments })
end

function M.restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = "lo" })) do
    for buf in pairs(client.attached_buffers) do
      vim.lsp.buf_detach_client(buf, client.id)
    end
    client:stop()
  end
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].filetype == "lo" then
      vim.bo[buf].filetype = "lo" -- Setting it is what starts a server.
    end
  end
end

return M
