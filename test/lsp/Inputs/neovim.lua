-- What a test needs to drive Neovim's own client. Each function prints what came of it.
local PATIENCE_MS = 60000
local editor = {}

function editor.say(...)
  io.stdout:write(table.concat({ ... }, " "), "\n")
end

local function wait_for(what, holds)
  assert(vim.wait(PATIENCE_MS, holds, 5), "no " .. what .. " came")
end

local function describe(uri, range)
  local name = vim.fn.fnamemodify(vim.uri_to_fname(uri), ":t")
  return ("%s:%d:%d"):format(name, range.start.line + 1, range.start.character + 1)
end

local published = {} -- the latest parameters, by URI
local show_diagnostics = vim.lsp.handlers["textDocument/publishDiagnostics"]
vim.lsp.handlers["textDocument/publishDiagnostics"] = function(failure, params, ...)
  show_diagnostics(failure, params, ...)
  published[params.uri] = params
end

function editor.open(path)
  published = {}
  vim.cmd("hide edit " .. vim.fn.fnameescape(path))
  wait_for("client", function() return next(vim.lsp.get_active_clients()) ~= nil end)
end

-- Puts the cursor at the first match of the text, or at its end.
function editor.find(text, flags)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c" .. (flags or "")) > 0, "there is no " .. text)
end

function editor.type(keys)
  published = {}
  vim.cmd("normal! " .. keys)
end

local function ask(method, params)
  local replies = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS)
  local _, reply = next(assert(replies))
  assert(not reply.error, vim.inspect(reply.error))
  return reply.result
end

-- Shows the text that Neovim takes each range to cover.
function editor.diagnostics(path)
  local buffer = path and vim.fn.bufnr(path) or vim.fn.bufnr()
  local uri = vim.uri_from_bufnr(buffer)
  wait_for("diagnostics", function()
    return published[uri] and published[uri].version == (vim.lsp.util.buf_versions[buffer] or 0)
  end)
  local all = vim.diagnostic.get(buffer)
  editor.say(#all, "diagnostics")
  for _, each in ipairs(all) do
    local text = vim.fn.getbufline(buffer, each.lnum + 1)[1]:sub(each.col + 1, each.end_col)
    local severity = vim.diagnostic.severity[each.severity]
    editor.say(severity, each.lnum + 1, "<" .. text .. ">", (each.message:gsub("\n", " ")))
  end
end

function editor.hover(text)
  editor.find(text)
  local result = ask("hover", vim.lsp.util.make_position_params())
  editor.say("hover", result and (result.contents.value:gsub("\n+", " ")) or "none")
end

function editor.definition(text)
  editor.find(text)
  local result = ask("definition", vim.lsp.util.make_position_params())
  editor.say("definition", result and describe(result.uri, result.range) or "none")
end

function editor.references(text)
  editor.find(text)
  local params = vim.lsp.util.make_position_params()
  params.context = { includeDeclaration = true }
  local places = {}
  for _, location in ipairs(ask("references", params)) do
    table.insert(places, describe(location.uri, location.range))
  end
  editor.say("references", unpack(places))
end

function editor.complete(text)
  editor.find(text, "e")
  local params = vim.lsp.util.make_position_params()
  params.position.character = params.position.character + 1
  local items = ask("completion", params).items
  editor.say("completion", unpack(vim.tbl_map(function(item) return item.label end, items)))
end

function editor.symbols()
  for _, symbol in ipairs(ask("documentSymbol", vim.lsp.util.make_position_params())) do
    editor.say("symbol", symbol.detail, vim.lsp.protocol.SymbolKind[symbol.kind],
      symbol.range.start.line + 1, symbol.range["end"].line + 1)
  end
end

function editor.format()
  local edits = ask("formatting", vim.lsp.util.make_formatting_params())
  vim.lsp.util.apply_text_edits(edits or {}, vim.fn.bufnr(), "utf-16")
  editor.say("formatted", table.concat(vim.fn.getline(1, "$"), "|"))
end

vim.g.pavo_lsp = { vim.env.PAVOC, "lsp" }
local is_done, failure = pcall(setfenv(assert(loadfile("steps.lua")), editor))
if not is_done then
  io.stderr:write(failure, "\n")
end
vim.cmd(is_done and "qall!" or "cquit!")
