-- The init.lua of the tests' Neovim. It runs the Lua that arrives on stdin, a JSON line at a
-- time, while Neovim's main loop goes on as it does for a user.

vim.opt.runtimepath:prepend(vim.env.LO_PLUGIN)
vim.o.swapfile = false
vim.o.columns, vim.o.lines = 160, 50

_G.notices = {}
vim.notify = function(message)
  table.insert(_G.notices, message)
end

local function answer(line)
  local ok, value = pcall(function()
    local request = vim.json.decode(line)
    return assert(loadstring(request.code))(unpack(request.arguments))
  end)
  return vim.json.encode({ ok = ok, value = value }) .. "\n"
end

local pending = ""
vim.fn.stdioopen({
  on_stdin = function(channel, pieces)
    if #pieces == 1 and pieces[1] == "" then
      vim.cmd("qall!")
    end
    pending = pending .. table.concat(pieces, "\n")
    if vim.endswith(pending, "\n") then
      local line = pending
      pending = ""
      vim.schedule(function()
        vim.fn.chansend(channel, answer(line))
      end)
    end
  end,
})
