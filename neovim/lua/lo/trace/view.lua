-- The server's answer to `lo/trace`, which docs/protocol.md describes.

local M = {}

---@alias lo.State { atom: string, count: integer }[]
---@alias lo.Target { subject?: string, position?: lsp.Position } Which statement is meant.

---@class lo.Clause
---@field name string
---@field text string
---@field range lsp.Range

---@class lo.Step
---@field number? integer
---@field parent? integer From 0.
---@field path integer[]
---@field clause lo.Clause
---@field bindings { variable: string, value: string, fresh: boolean }[]
---@field before lo.State
---@field consumed lo.State
---@field produced lo.State[]
---@field after lo.State[]
---@field taken lo.State
---@field read lo.State
---@field given lo.State[]
---@field conditions string
---@field rewritten { from: lo.State, to: lo.State }[]

---@class lo.Trace
---@field statement "goal"|"prove"|"reachable"
---@field length integer
---@field starts lo.State[]
---@field steps lo.Step[]
---@field omitted integer
---@field order string[]
---@field constant string[]

---@class lo.Safety
---@field reasons string[]
---@field termination string
---@field levels { level: integer, facts: { fact: string, clause: lo.Clause }[] }[]
---@field note? string

---@class lo.View
---@field subject? string
---@field kind "trace"|"safe"|"message"
---@field title string
---@field summary string
---@field trace? lo.Trace
---@field safety? lo.Safety

---@param buf integer
---@param target lo.Target
---@return table
function M.params(buf, target)
  return { uri = vim.uri_from_bufnr(buf), subject = target.subject, position = target.position }
end

---Shows the target's view now and after each edit.
---@param buf integer
---@param target lo.Target Gets its subject with the first verdict, and keeps it from then on.
---@param show fun(view: lo.View, encoding: string)
---@param outdate fun()
---@return fun() stop
function M.follow(buf, target, show, outdate)
  return require("lo.feed").start(buf, {
    method = "lo/trace",
    params = function()
      return M.params(buf, target)
    end,
    show = function(view, client)
      if view.kind ~= "message" then
        target.subject = view.subject
      end
      show(view, client.offset_encoding)
    end,
    outdate = outdate,
  })
end

---@param margin lo.Chunk
---@param sentence string With code between equal runs of backticks.
---@param highlight? string
---@return lo.Chunk[] line
function M.prose(margin, sentence, highlight)
  local line, from = { margin }, 1
  for start, _, after in sentence:gmatch("()(`+).-%2()") do
    table.insert(line, { sentence:sub(from, start - 1), highlight })
    table.insert(line, { sentence:sub(start, after - 1), "LoCode" })
    from = after
  end
  table.insert(line, { sentence:sub(from), highlight })
  return line
end

---@param copies { atom: string, count: integer }
---@return string
function M.atom_text(copies)
  return copies.count == 1 and copies.atom or ("%s^%d"):format(copies.atom, copies.count)
end

---@param state lo.State
---@return string
function M.state_text(state)
  return #state == 0 and "bot" or table.concat(vim.tbl_map(M.atom_text, state), " | ")
end

---@param trace lo.Trace
---@param step lo.Step
---@return string
function M.number_text(trace, step)
  return step.number and step.number .. "." or trace.statement == "goal" and "✗" or "✓"
end

---@param path integer[]
---@return string
function M.branch_name(path)
  return "branch " .. table.concat(path, ".")
end

---@param buf integer
---@param position lsp.Position
---@param encoding string
---@return integer row From 0.
---@return integer column In bytes, from 0.
function M.place(buf, position, encoding)
  local line = vim.api.nvim_buf_get_lines(buf, position.line, position.line + 1, false)[1] or ""
  return position.line, vim.str_byteindex(line, encoding, position.character, false)
end

return M
