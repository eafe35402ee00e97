-- Lays out a view as lines of highlighted text.

local views = require("lo.trace.view")

local M = {}

---@alias lo.Chunk { [1]: string, [2]: string? } Text and its highlight group.

---@class lo.Stop The lines of a step or a fact.
---@field first integer From 1.
---@field last integer
---@field label string Such as "step 3 of 8".
---@field clause? lo.Clause

---@class lo.Page
---@field lines lo.Chunk[][]
---@field stops lo.Stop[]

local DEEPEST_INDENT = 6

---@param page lo.Page
---@param ... lo.Chunk
local function add(page, ...)
  table.insert(page.lines, { ... })
end

---Makes a stop of the lines from `first` to the last one so far.
---@param page lo.Page
---@param first integer
---@param label string
---@param clause? lo.Clause
local function add_stop(page, first, label, clause)
  table.insert(page.stops, { first = first, last = #page.lines, label = label, clause = clause })
end

---@param page lo.Page
---@param margin string
---@param sentence string With code between equal runs of backticks.
---@param highlight? string
local function add_prose(page, margin, sentence, highlight)
  table.insert(page.lines, views.prose({ margin }, sentence, highlight))
end

---@param page lo.Page
---@param margin string
---@param word string
---@param state lo.State
local function add_state(page, margin, word, state)
  add(page, { margin .. word .. " ", "LoNote" }, { views.state_text(state) })
end

---@param step lo.Step
---@return string
local function bindings_text(step)
  local texts = {}
  for _, each in ipairs(step.bindings) do
    if each.variable ~= "_" then
      local fresh = each.fresh and " (fresh)" or ""
      table.insert(texts, ("%s = %s%s"):format(each.variable, each.value, fresh))
    end
  end
  return #texts > 0 and "  " .. table.concat(texts, ", ") or ""
end

---@param path integer[]
---@param branch integer
---@param branches integer
---@return lo.Chunk
local function branch_note(path, branch, branches)
  local name = views.branch_name(vim.list_extend({ unpack(path) }, { branch }))
  return { branches > 1 and "  → " .. name or "", "LoBranch" }
end

---@param page lo.Page
---@param margin string
---@param step lo.Step
local function add_change(page, margin, step)
  if #step.read > 0 then
    add_state(page, margin, step.number and "reads" or "fits", step.read)
  end
  if step.conditions ~= "" then
    add(page, { margin .. "when ", "LoNote" }, { step.conditions })
  end
  if #step.taken > 0 then
    add(page, { margin .. "- " .. views.state_text(step.taken), "LoConsumed" })
  end
  for _, each in ipairs(step.rewritten) do
    local from, to = views.state_text(each.from), views.state_text(each.to)
    local word = { margin .. "each ", "LoNote" }
    add(page, word, { from, "LoConsumed" }, { " → " }, { to, "LoProduced" })
  end
  for branch, given in ipairs(step.given) do
    if #given > 0 or #step.given > 1 then
      local atoms = { margin .. "+ " .. views.state_text(given), "LoProduced" }
      add(page, atoms, branch_note(step.path, branch, #step.given))
    end
  end
end

---What else a branch ends with, less the atoms that never change.
---@param page lo.Page
---@param margin string
---@param trace lo.Trace
---@param step lo.Step
local function add_rest(page, margin, trace, step)
  local fitted, rest = {}, {}
  for _, copies in ipairs(step.read) do
    fitted[copies.atom] = copies.count
  end
  for _, copies in ipairs(step.before) do
    local count = copies.count - (fitted[copies.atom] or 0)
    if count > 0 and not vim.list_contains(trace.constant, copies.atom) then
      table.insert(rest, { atom = copies.atom, count = count })
    end
  end
  if #rest > 0 then
    add_state(page, margin, "the rest", rest)
  end
end

---@param page lo.Page
---@param trace lo.Trace
---@param step lo.Step
---@param width integer Of the column of step numbers.
local function add_step(page, trace, step, width)
  local indent = ("  "):rep(math.min(#step.path, DEEPEST_INDENT))
  local margin = indent .. (" "):rep(width + 1)
  local parent = step.parent and trace.steps[step.parent + 1]
  if #step.path > (parent and #parent.path or 0) then
    add(page)
    add(page, { indent .. "& " .. views.branch_name(step.path), "LoBranch" })
    add_state(page, margin, "=", step.before)
  end

  local first = #page.lines + 1
  local number = views.number_text(trace, step)
  number = (" "):rep(width - vim.fn.strchars(number)) .. number .. " "
  local name, bindings = { step.clause.name, "LoStep" }, { bindings_text(step), "LoNote" }
  add(page, { indent .. number, "LoTitle" }, name, bindings)
  add_change(page, margin, step)
  if #step.after == 0 then
    add_rest(page, margin, trace, step)
  end

  local label = step.number and ("step %d of %d"):format(step.number, trace.length) or "end"
  local branch = #step.path > 0 and ", " .. views.branch_name(step.path) or ""
  add_stop(page, first, label .. branch, step.clause)
end

---@param page lo.Page
---@param trace lo.Trace
local function add_trace(page, trace)
  local width = #(" %d."):format(trace.length)
  local margin = (" "):rep(width + 1)
  local first = #page.lines + 1
  add(page, { margin .. "start", "LoTitle" })
  for branch, state in ipairs(trace.starts) do
    add_state(page, margin, "=", state)
    table.insert(page.lines[#page.lines], branch_note({}, branch, #trace.starts))
  end
  add_stop(page, first, "start")
  for _, step in ipairs(trace.steps) do
    add_step(page, trace, step, width)
  end
  if #trace.order > 0 then
    add(page, { margin .. "order ", "LoNote" }, { table.concat(trace.order, " < ") })
  end
  if trace.omitted > 0 then
    add(page, { ("%s… and %d more"):format(margin, trace.omitted), "LoNote" })
  end
end

---@param page lo.Page
---@param safety lo.Safety
local function add_safety(page, safety)
  add(page, { "Why", "LoTitle" })
  for _, reason in ipairs(safety.reasons) do
    add_prose(page, "  • ", reason)
  end
  add(page)
  add(page, { "Fixpoint", "LoTitle" })
  add_prose(page, "  ", safety.termination, "LoNote")
  for _, level in ipairs(safety.levels) do
    add(page, { "  level " .. level.level, "LoStep" })
    for _, each in ipairs(level.facts) do
      add(page, { "    " .. each.fact }, { "  by " .. each.clause.name, "LoNote" })
      add_stop(page, #page.lines, "level " .. level.level, each.clause)
    end
  end
  if safety.note then
    add_prose(page, "  ", safety.note, "LoNote")
  end
end

---@param view lo.View
---@return lo.Page
function M.of(view)
  local page = { lines = {}, stops = {} }
  add_prose(page, "", view.title, "LoTitle")
  if view.summary ~= "" then
    add_prose(page, "", view.summary)
  end
  add(page)
  if view.trace then
    add_trace(page, view.trace)
  elseif view.safety then
    add_safety(page, view.safety)
  end
  return page
end

return M
