-- Repeats a request whenever a spec's status changes, so that a view of the answer stays true.

local server = require("lo.server")
local status = require("lo.status")

local M = {}

-- Most checks end sooner, and then "checking" never flashes up between two verdicts.
local PATIENCE_MS = 250

---@class lo.Feed
---@field method string
---@field params fun(): table
---@field show fun(result: any, client: vim.lsp.Client) Gets only answers for the text as it is.
---@field outdate fun(reason?: string) What was last shown may no longer be true.

---@param buf integer
---@param feed lo.Feed
---@return fun() stop
function M.start(buf, feed)
  local timer = assert(vim.uv.new_timer())

  local function ask()
    local client = not timer:is_closing() and server.client(buf)
    if not client then
      return
    end
    client:request(feed.method, feed.params(), function(err, result, context)
      if timer:is_closing() or not status.is_current(buf, context.version) then
        return
      elseif err then
        feed.outdate(err.message)
      else
        feed.show(result, client)
      end
    end, buf)
  end

  local listener = vim.api.nvim_create_autocmd("User", {
    pattern = "LoStatus",
    callback = function(event)
      if not event.data or event.data.buf ~= buf then
        return
      end
      local now = status.of(buf)
      if now and now.state ~= "checking" then
        timer:stop()
        ask()
      else
        feed.outdate()
        timer:start(PATIENCE_MS, 0, vim.schedule_wrap(ask))
      end
    end,
  })

  ask()
  return function()
    vim.api.nvim_del_autocmd(listener)
    timer:close()
  end
end

return M
