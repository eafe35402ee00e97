-- The play split. The server keeps the run, and the line under the cursor is the chosen step.

local clauses = require("lo.trace.clause")
local pages = require("lo.play.page")
local server = require("lo.server")
local status = require("lo.status")
local text = require("lo.text")
local views = require("lo.trace.view")
local window = require("lo.trace.window")

local M = {}

local api = vim.api
local namespace = api.nvim_create_namespace("lo.play")

local KEYS = "<CR> take  u undo  c chance  s save  g? help"
local PLAYED = { subject = "played" }
local LONGEST_WAIT_MS = 5000
-- A long run takes a while to lay out, so that waits until the user pauses.
local PAUSE_MS = 120

---@class lo.PlaySplit: lo.Pointer
---@field buf integer
---@field unfollow fun()
---@field play? lo.Play
---@field run? lo.View
---@field page? lo.PlayPage Nil while it is outdated.

local split ---@type lo.PlaySplit?

---@return integer line 0 if the split is not in this tab page.
local function cursor_line()
  return vim.fn.line(".", vim.fn.bufwinid(split.buf))
end

---@return lo.Choice?
local function chosen()
  return split.page and split.play.choices[cursor_line() - split.page.first_choice + 1]
end

---@return lo.Clause?
local function clause_at_cursor()
  return split.page and split.page.clauses[cursor_line()]
end

local function draw()
  split.page = pages.of(split.play, split.run)
  window.draw(split.buf, split.page.lines)
  window.set_heading(split.buf, "", KEYS)
end

---@param play lo.Play
local function draw_run_soon(play)
  local function is_shown()
    return split and split.page and split.play == play
  end
  vim.defer_fn(function()
    local client = is_shown() and server.client(split.spec)
    if client then
      client:request("lo/trace", views.params(split.spec, PLAYED), function(_, result)
        if result and is_shown() then
          split.run = result
          draw()
        end
      end, split.spec)
    end
  end, PAUSE_MS)
end

---The same step stays under the cursor, so that a key takes it again, or else its rule does.
---@param play lo.Play
---@param was? lo.Choice
---@return integer index
local function index_like(play, was)
  local of_rule
  for index, choice in ipairs(was and was.clause and play.choices or {}) do
    if choice.clause and choice.clause.name == was.clause.name then
      if choice.text == was.text then
        return index
      end
      of_rule = of_rule or index
    end
  end
  return not play.within and of_rule or 1
end

---@param play lo.Play
---@param client vim.lsp.Client
local function show(play, client)
  if split.page and vim.deep_equal(play, split.play) then
    return
  end
  local index = index_like(play, chosen())
  split.play, split.encoding = play, client.offset_encoding
  draw()
  local line = split.page.first_choice + math.min(index, #play.choices) - 1
  window.reveal(split.buf, line, 1)
  clauses.mark(split, clause_at_cursor())
  draw_run_soon(play)
end

---@param reason? string
local function outdate(reason)
  split.page = nil
  clauses.mark(split, nil)
  window.fade(split.buf)
  window.set_heading(split.buf, reason or "Outdated", KEYS)
end

---It waits for the answer, so that keys which are typed ahead act on the page that it gives.
---@param spec integer
---@param params table
---@return lo.Play?
---@return vim.lsp.Client?
local function ask(spec, params)
  local client = server.needed_by(spec)
  params.uri = vim.uri_from_bufnr(spec)
  local answer = client and client:request_sync("lo/play", params, LONGEST_WAIT_MS, spec)
  if client and not (answer and answer.result) then
    text.tell(answer and answer.err and answer.err.message or "The server did not answer.")
  end
  return answer and answer.result, client
end

---@param action string
---@param choice? string
local function act(action, choice)
  if not api.nvim_buf_is_loaded(split.spec) then
    return text.tell("The spec was closed.")
  end
  local play, client = ask(split.spec, { action = action, choice = choice, count = vim.v.count1 })
  if play and split then
    show(play, client)
    if play.edit and status.is_current(split.spec, play.version) then
      vim.lsp.util.apply_workspace_edit(play.edit, client.offset_encoding)
    end
  end
end

local function take_or_go_to_clause()
  local choice = chosen()
  if choice then
    act("choose", choice.id)
  elseif clause_at_cursor() then
    clauses.go_to(split, clause_at_cursor())
  end
end

local function release()
  split.unfollow()
  clauses.mark(split, nil)
  split = nil
end

---@return integer buf
local function new_buffer()
  local buf = window.new_buffer("lo://play")
  for keys, each in pairs({
    u = { "undo", "Undo a step" },
    ["<C-R>"] = { "redo", "Redo a step" },
    c = { "chance", "Let chance take a step" },
    R = { "restart", "Go back to the goal" },
    s = { "save", "Save the state as a `reachable` statement" },
  }) do
    window.map(buf, keys, function()
      act(each[1])
    end, each[2])
  end
  window.map(buf, "<CR>", take_or_go_to_clause, "Take this step")
  window.map(buf, "<BS>", function()
    act(split.play and split.play.within and "back" or "undo")
  end, "Leave a group of steps, or undo")
  window.map(buf, "g?", "<Cmd>help lo-play<CR>", "Help")
  api.nvim_create_autocmd("CursorMoved", {
    buffer = buf,
    callback = function()
      clauses.mark(split, clause_at_cursor())
      clauses.reveal(split, clause_at_cursor())
    end,
  })
  api.nvim_create_autocmd("BufWipeout", { buffer = buf, callback = release })
  return buf
end

---@param spec integer
---@param target lo.Target
---@param step? integer Of the target's trace: from 0, or -1 for its start.
function M.open(spec, target, step)
  local play, client =
    ask(spec, { subject = target.subject, position = target.position, step = step })
  if not play then
    return
  end
  local buf = split and split.buf or new_buffer()
  if split then
    release()
  end
  local unfollow = require("lo.feed").start(spec, {
    method = "lo/play",
    params = function()
      return views.params(spec, {})
    end,
    show = show,
    outdate = outdate,
  })
  split = { buf = buf, spec = spec, namespace = namespace, unfollow = unfollow }
  window.enter(buf, "loplay")
  vim.wo[0][0].cursorline = true
  show(play, client)
end

---What the split shows, if the cursor is in it.
---@return integer? spec
---@return lo.Target?
function M.under_cursor()
  if split and split.buf == api.nvim_get_current_buf() and api.nvim_buf_is_valid(split.spec) then
    return split.spec, PLAYED
  end
end

return M
