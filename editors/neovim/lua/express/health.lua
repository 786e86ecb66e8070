local M = {}

local function check_executable()
  local command = vim.lsp.config.express_lsp.cmd
  if type(command) ~= 'table' then
    return vim.health.info('A function in your configuration starts the server')
  end
  local path = vim.fn.exepath(command[1])
  if path == '' then
    return vim.health.error(command[1] .. ' was not found', {
      'Put express-lsp on PATH, or name it in `cmd`: see :help express-settings',
    })
  end
  local result = vim.system({ path, '--version' }, { text = true }):wait(10000)
  if result.code == 0 then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout or ''), path))
  else
    vim.health.error(('%s --version failed: %s'):format(path, result.stderr))
  end
end

local function check_clients()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'express_lsp' })) do
    local status = require('express.status').of(client.id) or { state = 'loading', files = 0 }
    local root = client.root_dir or 'Single files'
    if status.state == 'error' then
      vim.health.error(('%s: %s'):format(root, status.message))
    else
      vim.health.ok(('%s: %s, %d files'):format(root, status.state, status.files))
    end
  end
end

local function check_parser()
  local parser = require('express.parser')
  if not parser.is_installed() then
    local advice = parser.compiler() and 'Run' or 'Install a C compiler, then run'
    vim.health.warn('Not built, so highlighting is simpler', { advice .. ' :ExpressBuildParser' })
    return
  end
  local is_valid, query = pcall(vim.treesitter.query.get, 'express', 'highlights')
  if is_valid and query then
    vim.health.ok('The parser and its queries are installed')
  else
    vim.health.error('The queries do not match the parser', { 'Run :ExpressBuildParser' })
  end
end

function M.check()
  vim.health.start('Language server')
  check_executable()
  check_clients()
  vim.health.start('Tree-sitter parser')
  check_parser()
end

return M
