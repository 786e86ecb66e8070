local M = {}

---The folder that holds the `modules` or `resources` folder in which a file lies.
---@param path string
---@return string?
local function library_around(path)
  return path:match('^(.+)/modules/[^/]+/[^/]+$')
    or path:match('^(.+)/resources/[^/]+$')
    or path:match('^(.+)/resources/[^/]+/[^/]+$')
end

---@param folder string?
---@param path string
---@return string?
local function if_project(folder, path)
  if not folder then
    return nil
  end
  folder = vim.fs.normalize(folder)
  -- The server reads everything below its root, which a home folder is too much for.
  local is_too_wide = vim.fs.relpath(folder, vim.fs.normalize('~')) ~= nil
  return not is_too_wide and vim.fs.relpath(folder, path) and folder or nil
end

---The workspace of a file, or nil if it stands alone.
---@param path string
---@return string?
function M.find(path)
  path = vim.fs.normalize(path)
  return vim.fs.root(path, 'express-lsp.toml')
    or library_around(path)
    or vim.fs.root(path, 'schemas.yml')
    or if_project(vim.fs.root(path, '.git'), path)
    or if_project(vim.fn.getcwd(), path)
end

return M
