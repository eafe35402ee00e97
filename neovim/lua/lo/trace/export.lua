-- Writes a trace to a file.

local text = require("lo.text")

local M = {}

local FORMATS = {
  txt = "text",
  json = "json",
  svg = "svg",
  tex = "latex",
  mmd = "mermaid",
  ["itf.json"] = "itf",
  ["tokens.svg"] = "tokens",
}

---@param path string
---@param content string
---@return string? problem
local function save(path, content)
  local file, problem = io.open(path, "wb")
  if not file then
    return problem
  end
  local _, unwritten = file:write(content)
  local _, unclosed = file:close()
  return unwritten or unclosed
end

---@param buf integer
---@param target lo.Target
---@param path string
---@param overwrite? boolean
function M.write(buf, target, path, overwrite)
  local name = path:lower()
  local format = FORMATS[name:match("%.(%w+%.%w+)$")] or FORMATS[name:match("%.(%w+)$")]
  local absolute = vim.fs.abspath(path)
  if not format then
    return text.tell(
      "The file's name must end in .txt, .json, .svg, .tokens.svg, .tex, .mmd or .itf.json."
    )
  elseif vim.uv.fs_stat(absolute) and not overwrite then
    return text.tell(path .. " exists. Use :LoExport! to replace it.")
  end
  local params = require("lo.trace.view").params(buf, target)
  params.format = format
  require("lo.server").request(buf, "lo/export", params, function(result)
    local problem = save(absolute, result.text)
    if problem then
      text.tell("The trace was not written: " .. problem, vim.log.levels.ERROR)
    else
      text.tell("Wrote " .. path, vim.log.levels.INFO)
    end
  end)
end

return M
