-- What a person does in Neovim with the file of neovim.rs.
local function ask(method, params)
  params = params or vim.lsp.util.make_position_params(0, "utf-16")
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)))
  return response.result
end

local function errors_become(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), "no diagnostics")
end

local function session()
  errors_become(1)
  local found = vim.diagnostic.get(0)[1]
  local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
  assert(line:sub(found.col + 1, found.end_col) == "𝕟", "the error is misplaced")

  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  local params = vim.lsp.util.make_range_params(0, "utf-16")
  params.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask("codeAction", params)[1].edit, "utf-16")
  errors_become(0)

  vim.api.nvim_win_set_cursor(0, { 3, 0 })
  assert(ask("hover").contents.value:find("Same Int -> Int", 1, true), "no type")
  assert(ask("definition").range.start.line == 1, "no definition")
  assert(ask("documentSymbol")[2].name == "next", "no outline")
end

local succeeded, cause = pcall(session)
if not succeeded then
  io.stderr:write(cause)
  vim.cmd("cquit")
end
vim.cmd("wq")
