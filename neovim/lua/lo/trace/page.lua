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
  local line, from = { { margin } }, 1
  for start, _, after in sentence:gmatch("()(`+).-%2()") do
    table.insert(line, { sentence:sub(from, start - 1), highlight })
    table.insert(line, { sentence:sub(start, after - 1), "LoCode" })
    from = after
  end
  table.insert(line, { sentence:sub(from), highlight })
  table.insert(page.lines, line)
end

---@param page lo.Page
---@param margin string
---@param state lo.State
---@param before? lo.State Atoms with more copies than here are marked as new.
local function add_state(page, margin, state, before)
  local counts = {}
  for _, copies in ipairs(before or state) do
    counts[copies.atom] = copies.count
  end
  local line = { { margin .. "= ", "LoNote" }, #state == 0 and { views.state_text(state) } or nil }
  for index, copies in ipairs(state) do
    local is_new = copies.count > (counts[copies.atom] or 0)
    table.insert(line, { index > 1 and " | " or "", "LoNote" })
    table.insert(line, { views.atom_text(copies), is_new and "LoProduced" or nil })
  end
  table.insert(page.lines, line)
end

---@param step lo.Step
---@return string
local function bindings_text(step)
  local texts = vim.tbl_map(function(each)
    return ("%s = %s%s"):format(each.variable, each.value, each.fresh and " (fresh)" or "")
  end, step.bindings)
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
    add_state(page, margin, step.before)
  end

  local first = #page.lines + 1
  local number = views.number_text(trace, step)
  number = (" "):rep(width - vim.fn.strchars(number)) .. number .. " "
  local name, bindings = { step.clause.name, "LoStep" }, { bindings_text(step), "LoNote" }
  add(page, { indent .. number, "LoTitle" }, name, bindings)
  if #step.consumed > 0 then
    add(page, { margin .. "- " .. views.state_text(step.consumed), "LoConsumed" })
  end
  for branch, produced in ipairs(step.produced) do
    if #produced > 0 or #step.produced > 1 then
      local atoms = { margin .. "+ " .. views.state_text(produced), "LoProduced" }
      add(page, atoms, branch_note(step.path, branch, #step.produced))
    end
  end
  if #step.after == 1 then
    add_state(page, margin, step.after[1], step.before)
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
    add_state(page, margin, state)
    table.insert(page.lines[#page.lines], branch_note({}, branch, #trace.starts))
  end
  add_stop(page, first, "start")
  for _, step in ipairs(trace.steps) do
    add_step(page, trace, step, width)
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
