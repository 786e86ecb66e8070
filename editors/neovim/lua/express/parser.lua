-- Builds the tree-sitter parser from the sources beside this plugin.
local M = {}

---@return string
local function grammar_folder()
  local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2)))
  return vim.fs.joinpath(vim.fn.fnamemodify(this_file, ':h:h:h:h'), 'tree-sitter-express')
end

---@return string[]? command
function M.compiler()
  for _, candidate in ipairs({ vim.env.CC or 'cc', 'gcc', 'clang', 'zig cc' }) do
    local command = vim.split(candidate, '%s+', { trimempty = true })
    if command[1] and vim.fn.executable(command[1]) == 1 then
      return command
    end
  end
end

---@return boolean
function M.is_installed()
  return vim.treesitter.language.add('express') == true
end

---@param grammar string
---@param library string
---@return string? failure
local function compile(grammar, library)
  local command = M.compiler()
  if not command then
    return 'No C compiler was found. Install cc, gcc, clang or zig, or set $CC.'
  end
  -- Writing over a library that a running Neovim has loaded would crash it.
  local draft = library .. '.new'
  vim.list_extend(
    command,
    { '-O2', '-shared', '-Isrc', 'src/parser.c', 'src/scanner.c', '-o', draft }
  )
  if vim.fn.has('win32') == 0 then
    table.insert(command, '-fPIC')
  end
  local result = vim.system(command, { cwd = grammar, text = true }):wait()
  if result.code ~= 0 then
    return ('%s failed:\n%s'):format(command[1], result.stderr)
  end
  return (select(2, vim.uv.fs_rename(draft, library)))
end

---Installs the parser together with its queries, so that the two always match.
---@return string? failure
function M.build()
  local grammar = grammar_folder()
  if not vim.uv.fs_stat(grammar .. '/src/parser.c') then
    return ('The grammar is not at %s. Keep it beside the plugin folder.'):format(grammar)
  end
  local site = vim.fs.joinpath(vim.fn.stdpath('data'), 'site')
  vim.fn.mkdir(site .. '/parser', 'p')
  vim.fn.mkdir(site .. '/queries/express', 'p')

  local failure = compile(grammar, site .. '/parser/express.so')
  for name in vim.fs.dir(grammar .. '/queries') do
    local from, to = grammar .. '/queries/' .. name, site .. '/queries/express/' .. name
    failure = failure or select(2, vim.uv.fs_copyfile(from, to))
  end
  if failure then
    return failure
  end

  -- Also makes Neovim look again at a folder that did not exist when it started.
  vim.opt.runtimepath:append(site)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == 'express' and vim.api.nvim_buf_is_loaded(buffer) then
      vim.treesitter.start(buffer)
    end
  end
  vim.notify('Installed the EXPRESS parser in ' .. site)
end

return M
