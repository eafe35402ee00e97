-- The trace as a quickfix list: an entry for each step, at the clause that fires.

local text = require("lo.text")
local views = require("lo.trace.view")

local M = {}

local current ---@type { id: integer, unfollow: fun() }?

---@param trace lo.Trace
---@param step lo.Step
---@return string
local function step_text(trace, step)
  local number = views.number_text(trace, step)
  local branch = #step.path > 0 and (" (%s)"):format(views.branch_name(step.path)) or ""
  local given = table.concat(vim.tbl_map(views.state_text, step.given), "  &  ")
  local change = #step.given == 0 and views.state_text(step.read)
    or #step.taken == 0 and "gives " .. given
    or views.state_text(step.taken) .. " → " .. given
  return text.one_line(("%s %s%s: %s"):format(number, step.clause.name, branch, change))
end

---@param buf integer
---@param view lo.View
---@param encoding string
---@return vim.quickfix.entry[]
local function entries(buf, view, encoding)
  if not view.trace or #view.trace.steps == 0 then
    return { { text = text.one_line(view.title) } }
  end
  local found = vim.tbl_map(function(step)
    local row, column = views.place(buf, step.clause.range.start, encoding)
    return { bufnr = buf, lnum = row + 1, col = column + 1, text = step_text(view.trace, step) }
  end, view.trace.steps)
  if view.trace.omitted > 0 then
    table.insert(found, { text = ("… and %d more"):format(view.trace.omitted) })
  end
  return found
end

---@param id integer
---@return boolean
local function exists(id)
  return vim.fn.getqflist({ id = id }).id == id
end

---@param buf integer
---@param target lo.Target
function M.open(buf, target)
  if current then -- Nothing would keep the earlier list true.
    current.unfollow()
    vim.fn.setqflist({}, "r", { id = current.id, title = "An earlier trace", items = {} })
  end
  vim.fn.setqflist({}, " ", { nr = "$", title = "Trace" })
  local id, shown, at = vim.fn.getqflist({ id = 0 }).id, {}, 1

  local function replace(title, items)
    if not exists(id) then
      return
    end
    -- The step that the user is at outlasts the messages between two traces.
    at = #shown > 1 and vim.fn.getqflist({ id = id, idx = 0 }).idx or at
    shown = items
    local list = { id = id, title = text.one_line(title), items = items, idx = at }
    vim.fn.setqflist({}, "r", list)
  end

  local unfollow = views.follow(buf, target, function(view, encoding)
    replace(view.title, entries(buf, view, encoding))
  end, function()
    replace("Outdated trace", { { text = "The trace is outdated." } })
  end)
  current = { id = id, unfollow = unfollow }
  vim.cmd("botright copen")
end

return M
