-- Run by neovim_test.ts, after the set-up in docs/editors.md. It prints what Neovim made of the server.
local function wait_for(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), "no diagnostics")
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function ask(method, params)
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  return answer.result
end

local function ask_at(word, method)
  vim.fn.cursor(vim.fn.line("$"), 1)
  vim.fn.search(word, "c")
  return ask(method, vim.lsp.util.make_position_params(0, "utf-16"))
end

-- Gives the text that is marked, and takes the first quick fix, as a user would from the menu.
local function fix()
  wait_for(1)
  local mark = vim.diagnostic.get(0)[1]
  local marked = vim.api.nvim_buf_get_text(0, mark.lnum, mark.col, mark.end_lnum, mark.end_col, {})
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.fn.cursor(mark.lnum + 1, 1)
  vim.lsp.buf.code_action()
  wait_for(0)
  return marked[1]
end

local function session()
  local seen = {}
  vim.cmd("edit a.wanda")
  seen.typo = fix()
  vim.cmd("normal! GA sqaure")
  seen.typed = fix()
  seen.program = text()
  seen.hover = ask_at("square", "hover").contents.value
  local jump = vim.lsp.util.show_document or vim.lsp.util.jump_to_location
  jump(ask_at("square", "definition")[1], "utf-16")
  seen.definition = vim.fn.line(".") .. vim.fn.expand("<cword>")
  seen.completes = vim.tbl_contains(
    vim.tbl_map(function(item) return item.label end, ask_at("quare", "completion")),
    "square"
  )
  vim.cmd("write | edit a.md")
  seen.expectation = fix()
  vim.cmd("write")

  local clients = vim.lsp.get_clients or vim.lsp.get_active_clients
  clients()[1].rpc.notify("exit")
  assert(vim.wait(60000, function() return #clients() == 0 end), "the server did not stop")
  vim.cmd("edit b.wanda")
  seen.restarted = fix()
  return seen
end

local _, seen = pcall(session)
io.stdout:write(vim.json.encode(seen))
vim.cmd("qall!")
