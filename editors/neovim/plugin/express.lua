if vim.g.loaded_express then
  return
end
vim.g.loaded_express = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('The EXPRESS plugin needs Neovim 0.11 or newer.', vim.log.levels.ERROR)
  return
end

---A pattern for the files with an extension, in any case.
---@param extension string
---@return string
local function ending_in(extension)
  return '.*%.'
    .. extension:gsub('%a', function(letter)
      return '[' .. letter .. letter:upper() .. ']'
    end)
end

local if_exchange_file = {
  function(_, buffer)
    return require('express.filetype').detect_exchange(buffer)
  end,
  { priority = 1 },
}

vim.filetype.add({
  pattern = {
    [ending_in('stp')] = if_exchange_file,
    [ending_in('ifc')] = 'step',
    [ending_in('p21')] = 'step',
    [ending_in('step')] = 'step',
    [ending_in('express')] = 'express',
    [ending_in('exp')] = function(_, buffer)
      return require('express.filetype').detect(buffer)
    end,
  },
})

vim.lsp.enable('express_lsp')

vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('express', {}),
  desc = 'Have an accepted completion bring its import or its snippet',
  -- Last, because only the first call for a buffer sets the options, such as `autotrigger`.
  callback = vim.schedule_wrap(function(event)
    local id = event.data.client_id
    if vim.lsp.get_clients({ id = id, name = 'express_lsp', bufnr = event.buf })[1] then
      vim.lsp.completion.enable(true, id, event.buf)
      -- By default a lone match has no menu, and CTRL-Y then copies from the line above.
      local default = vim.api.nvim_get_option_info2('completeopt', {}).default
      if vim.go.completeopt == default and vim.bo[event.buf].completeopt == '' then
        vim.bo[event.buf].completeopt = default .. ',menuone'
      end
    end
  end),
})

---Defines a command whose failures are messages, not stack traces.
---@param name string
---@param options vim.api.keyset.user_command
---@param run fun(call: vim.api.keyset.create_user_command.command_args): string? failure
local function command(name, options, run)
  vim.api.nvim_create_user_command(name, function(call)
    local failure = run(call)
    if failure then
      vim.notify(failure, vim.log.levels.ERROR)
    end
  end, options)
end

---@param words string[]
---@return fun(typed: string): string[]
local function one_of(words)
  return function(typed)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, typed)
    end, words)
  end
end

command('ExpressSwitch', {
  desc = "Open the module's ARM, MIM or mapping",
  nargs = '?',
  complete = one_of({ 'arm', 'mim', 'mapping' }),
}, function(call)
  return require('express.module').switch(call.fargs[1])
end)

command('ExpressLongForm', { desc = 'Show the long form of this schema' }, function(call)
  return require('express.derive').long_form(call.mods)
end)

command('ExpressDiagram', {
  desc = 'Draw this schema in EXPRESS-G',
  nargs = '*',
  bang = true,
  complete = one_of({ 'entity', 'schema', 'around=' }),
}, function(call)
  return require('express.derive').diagram(call.fargs, call.bang)
end)

command('ExpressDocument', {
  desc = "Write this module's document, and open it",
  nargs = '?',
  complete = 'dir',
}, function(call)
  return require('express.document').write(call.fargs[1])
end)

command('ExpressFixAll', { desc = 'Apply the safe fixes to this buffer' }, function()
  vim.lsp.buf.code_action({
    context = { only = { 'source.fixAll' }, diagnostics = {} },
    apply = true,
  })
end)

command('ExpressBuildParser', { desc = 'Build and install the tree-sitter parser' }, function()
  return require('express.parser').build()
end)
