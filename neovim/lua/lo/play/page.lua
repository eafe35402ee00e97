-- Lays out the server's answer to `lo/play`, with the run so far under it as a trace.

local views = require("lo.trace.view")

local M = {}

---@class lo.Choice
---@field id string
---@field kind "step"|"group"
---@field clause? lo.Clause
---@field text string
---@field note string

---@class lo.Play
---@field title string
---@field notes { tone: "bad"|"good"|"note", text: string }[]
---@field state { atom: string, count: integer, isNew: boolean }[]
---@field within? string
---@field choices lo.Choice[]
---@field blocked { clause: lo.Clause, text: string }[]
---@field edit? lsp.WorkspaceEdit

---@class lo.PlayPage
---@field lines lo.Chunk[][]
---@field first_choice integer The choices have a line each from here on.
---@field clauses table<integer, lo.Clause> By line.

local TONES =
  { bad = { "✗ ", "LoBad" }, good = { "✓ ", "LoGood" }, note = { "• ", "LoBranch" } }
local WIDEST_NAME = 24

---@param play lo.Play
---@return lo.Chunk[]
local function state_line(play)
  local line = { { #play.state == 0 and "  bot" or "  " } }
  for index, copies in ipairs(play.state) do
    table.insert(line, { index > 1 and " | " or "", "LoNote" })
    table.insert(line, { views.atom_text(copies), copies.isNew and "LoProduced" or nil })
  end
  return line
end

---@param play lo.Play
---@return fun(clause?: lo.Clause): string name Padded, so that what follows lines up.
local function name_column(play)
  local width = 0
  for _, each in ipairs(vim.list_extend({ unpack(play.choices) }, play.blocked)) do
    width = math.max(width, each.clause and vim.api.nvim_strwidth(each.clause.name) or 0)
  end
  return function(clause)
    local name = clause and clause.name or ""
    local padding = math.min(width, WIDEST_NAME) - vim.api.nvim_strwidth(name)
    return "  " .. name .. (" "):rep(padding) .. "  "
  end
end

---@param play lo.Play
---@param run? lo.View
---@return lo.PlayPage
function M.of(play, run)
  local lines, clauses, name = {}, {}, name_column(play)
  local function add(chunks, clause)
    table.insert(lines, chunks)
    clauses[#lines] = clause
  end
  local function add_heading(heading)
    add({})
    add(views.prose({ "" }, heading, "LoTitle"))
  end

  add(views.prose({ "" }, play.title, "LoTitle"))
  add(state_line(play))
  for _, note in ipairs(play.notes) do
    add(views.prose(TONES[note.tone], note.text, TONES[note.tone][2]))
  end
  add_heading(play.within and "Possible steps: " .. play.within or "Possible steps")
  local first_choice = #lines + 1
  for _, choice in ipairs(play.choices) do
    local note = choice.note .. (choice.kind == "group" and " ›" or "")
    local gap = choice.text ~= "" and note ~= "" and "  " or ""
    add(
      { { name(choice.clause), "LoStep" }, { choice.text }, { gap .. note, "LoNote" } },
      choice.clause
    )
  end
  if #play.blocked > 0 then
    add_heading("Not possible")
  end
  for _, each in ipairs(play.blocked) do
    add(views.prose({ name(each.clause), "LoNote" }, each.text, "LoNote"), each.clause)
  end
  if run then
    add({})
    local page = require("lo.trace.page").of(run)
    for _, stop in ipairs(page.stops) do
      for line = stop.first, stop.last do
        clauses[#lines + line] = stop.clause
      end
    end
    vim.list_extend(lines, page.lines)
  end
  return { lines = lines, first_choice = first_choice, clauses = clauses }
end

return M
