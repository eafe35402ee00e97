-- `:checkhealth lo`

local executable = require("lo.executable")
local health = vim.health

local M = {}

local PATIENCE_MS = 20000

local function check_program()
  local cmd, problem = executable.command(), executable.problem()
  if problem then
    return health.error(problem)
  elseif not cmd then
    return health.info("Your own function starts the server.")
  end
  local words = cmd[#cmd] == "serve" and vim.list_slice(cmd, 1, #cmd - 1) or { cmd[1] }
  local started, process = pcall(vim.system, vim.list_extend(words, { "--version" }))
  local result = started and process:wait(PATIENCE_MS) or { stderr = process }
  local path = vim.fn.exepath(cmd[1])
  if result.code == 0 then
    health.ok(("%s at `%s`"):format(vim.trim(result.stdout), path))
  else
    local advice = "Install it again: see :help lo-server"
    health.error(("`%s` does not run: %s"):format(path, vim.trim(result.stderr or "")), advice)
  end
end

local function check_filetype()
  local found = vim.filetype.match({ filename = "spec.lo" })
  if found == "lo" then
    health.ok("`.lo` files get the file type `lo`.")
  else
    local advice = "Look for another `vim.filetype.add()` for `lo` in your configuration."
    health.error(("`.lo` files get the file type `%s`."):format(found), advice)
  end
end

local function check_specs()
  local specs = vim.tbl_filter(function(buf)
    return vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].filetype == "lo"
  end, vim.api.nvim_list_bufs())
  if #specs == 0 then
    health.info("None is open.")
  end
  for _, buf in ipairs(specs) do
    local name, status = vim.fn.bufname(buf), require("lo.status").of(buf)
    if status then
      health.ok(("`%s`: %s"):format(name, status.text))
    else
      local advice = { "Run :LoRestart", "Read " .. vim.lsp.get_log_path() }
      health.warn(("`%s` has no server."):format(name), advice)
    end
  end
end

function M.check()
  health.start("Set-up")
  if vim.fn.has("nvim-0.11") == 0 then
    return health.error("The plugin needs Neovim 0.11 or later.")
  end
  check_program()
  check_filetype()
  health.start("Open specs")
  check_specs()
end

return M
