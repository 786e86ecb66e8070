-- The document of the module that is being edited.
local M = {}

---@param written { uri: string, errors: integer, undocumented: integer }
local function open(written)
  local path = vim.uri_to_fname(written.uri)
  local _, no_browser = vim.ui.open(path)
  local message = ('Wrote %s. Errors: %d. Undocumented: %d.'):format(
    path,
    written.errors,
    written.undocumented
  )
  if no_browser then
    message = ('%s Cannot open it: %s'):format(message, no_browser)
  end
  local is_well = not no_browser and written.errors == 0
  vim.notify(message, is_well and vim.log.levels.INFO or vim.log.levels.WARN)
end

---Writes the document and those that it links to, and opens it in the system's browser.
---@param folder string? by default one in the cache, for each workspace
---@return string? failure
function M.write(folder)
  local client = vim.lsp.get_clients({ name = 'express_lsp', bufnr = 0 })[1]
  local workspace = vim.fn.sha256(client and client.root_dir or ''):sub(1, 12)
  folder = folder or vim.fs.joinpath(vim.fn.stdpath('cache'), 'express', 'documents', workspace)
  local options = { output = vim.uri_from_fname(vim.fs.abspath(folder)) }
  return require('express.derive').execute('express-lsp.document', options, open)
end

return M
