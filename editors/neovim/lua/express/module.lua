-- The files of an application module.
local M = {}

---@type table<string, string[]>
local PARTS = {
  arm = { 'arm.exp' },
  mim = { 'mim.exp' },
  mapping = { 'module.xml', 'mapping.yaml', 'mapping.yml' },
}
local EVERY_PART = vim.iter({ PARTS.arm, PARTS.mim, PARTS.mapping }):flatten():totable()

---@param beside string
---@param names string[]
---@return string[] paths
local function existing(beside, names)
  local paths = vim.tbl_map(function(name)
    return vim.fs.joinpath(vim.fs.dirname(beside), name)
  end, names)
  return vim.tbl_filter(function(path)
    return vim.uv.fs_stat(path) ~= nil
  end, paths)
end

---Other tools also name a file module.xml, so a mapping counts only beside a schema.
---@param path string
---@return boolean
function M.is_mapping(path)
  return vim.list_contains(PARTS.mapping, vim.fs.basename(path))
    and #existing(path, { 'arm.exp', 'mim.exp' }) > 0
end

---Opens a part of the current module, or the next part that it has.
---@param part string?
---@return string? failure
function M.switch(part)
  local names = EVERY_PART
  if part then
    names = PARTS[part:lower()]
  end
  if not names then
    return ('Expected arm, mim or mapping, not "%s".'):format(part)
  end
  local here = vim.fs.normalize(vim.api.nvim_buf_get_name(0))
  local files = existing(here, names)
  if #files == 0 then
    return ('There is no %s beside this file.'):format(table.concat(names, ' or '))
  end
  local target = files[(vim.fn.index(files, here) + 1) % #files + 1]
  if target ~= here then
    vim.cmd.edit(vim.fn.fnameescape(target))
  elseif not part then
    return 'There is no other ARM, MIM or mapping beside this file.'
  end
end

return M
