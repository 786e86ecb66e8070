local M = {}

local PATIENCE_MS = tonumber(vim.env.EXPRESS_LSP_PATIENCE_MS) or 60000

---What `vim.notify` was given during the current test.
---@type string[]
M.messages = {}

---@param actual any
---@param expected any
function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

---@param text string
---@param part string
function M.contains(text, part)
  if not text:find(part, 1, true) then
    error(('expected "%s" in:\n%s'):format(part, text), 2)
  end
end

---@param what string
---@param condition fun(): any
function M.wait_for(what, condition)
  local is_met = vim.wait(PATIENCE_MS, function()
    return condition() and true or false
  end, 20)
  if not is_met then
    error(('gave up waiting for %s; messages: %s'):format(what, vim.inspect(M.messages)), 2)
  end
end

---@param path string
---@return vim.lsp.Client
function M.open_attached(path)
  vim.cmd.edit(path)
  M.wait_for('the server', function()
    local client = vim.lsp.get_clients({ bufnr = 0 })[1]
    local status = client and require('express.status').of(client.id)
    return status and status.state == 'ready'
  end)
  return vim.lsp.get_clients({ bufnr = 0 })[1]
end

---@return string
function M.text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n')
end

---@return string
function M.file()
  return vim.fn.expand('%:p:.')
end

---Puts the cursor at the start of the first match of a Vim pattern.
---@param pattern string
function M.go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'cW') > 0, 'no match for ' .. pattern)
end

---The text under each diagnostic of a severity in the current buffer.
---@param severity vim.diagnostic.Severity?
---@return string[]
function M.flagged(severity)
  return vim.tbl_map(function(found)
    return vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  end, vim.diagnostic.get(0, { severity = severity or vim.diagnostic.severity.ERROR }))
end

---@param words string[]
---@param severity vim.diagnostic.Severity?
function M.wait_until_flagged(words, severity)
  M.wait_for('diagnostics on ' .. vim.inspect(words), function()
    return vim.deep_equal(M.flagged(severity), words)
  end)
end

---Waits for a lens of the current buffer, by a part of its title.
---@param client vim.lsp.Client
---@param title string
---@return lsp.Command
function M.lens(client, title)
  local params = { textDocument = vim.lsp.util.make_text_document_params() }
  local found ---@type lsp.CodeLens
  M.wait_for('the lens ' .. title, function()
    local response = client:request_sync('textDocument/codeLens', params, PATIENCE_MS)
    found = vim.iter(response and response.result or {}):find(function(lens)
      return lens.command.title:find(title, 1, true)
    end)
    return found
  end)
  return found.command
end

return M
