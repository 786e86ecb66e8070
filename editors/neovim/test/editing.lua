local t = require('support')

---@param lines string[]
---@return string
local function filetype_of(lines)
  local path = vim.fn.tempname() .. '.exp'
  vim.fn.writefile(lines, path)
  vim.cmd('noautocmd edit ' .. path)
  return vim.filetype.match({ buf = vim.api.nvim_get_current_buf() }) or ''
end

---@param pattern string
---@return string?
local function capture_at(pattern)
  t.go_to(pattern)
  vim.treesitter.get_parser(0):parse(true)
  local captures = vim.treesitter.get_captures_at_cursor(0)
  return captures[#captures]
end

---@param test fun(name: string, body: fun())
return function(test)
  test('schemas are express and Expect scripts stay expect', function()
    t.equal(filetype_of({ 'schema s;' }), 'express')
    t.equal(filetype_of({ '--------' }), 'express')
    t.equal(filetype_of({ 'Prose of a standard.', '*)' }), 'express')
    t.equal(filetype_of({}), 'express')
    t.equal(filetype_of({ '#!/usr/bin/expect', 'schema list' }), 'expect')
    t.equal(vim.filetype.match({ filename = 'pump.express' }), 'express')
    vim.cmd.edit('other/login.exp')
    t.equal(vim.bo.filetype, 'expect')
  end)

  test('the root is the project, the library or the current folder', function()
    local find = require('express.root').find
    local top = vim.fn.tempname()
    t.equal(find(top .. '/data/modules/pump/arm.exp'), top .. '/data')
    t.equal(find(top .. '/data/resources/asset/asset.exp'), top .. '/data')
    t.equal(find(top .. '/alone.exp'), nil)
    t.equal(find(vim.fs.abspath('other/flat.exp')), vim.fn.getcwd())
    vim.fn.mkdir(top)
    vim.fn.writefile({}, top .. '/express-lsp.toml')
    t.equal(find(top .. '/data/modules/pump/arm.exp'), top)
  end)

  test('gcc comments a line', function()
    vim.cmd.edit('modules/pump/arm.exp')
    vim.cmd.normal('gcc')
    t.equal(vim.fn.getline(1), '-- SCHEMA Pump_arm;')
  end)

  test('= indents blocks and clauses', function()
    local lines = {
      'ENTITY a;',
      '  end_date : STRING; -- end',
      'WHERE',
      '  wr1 : TRUE;',
      'END_ENTITY;',
      'FUNCTION f : INTEGER;',
      '  IF TRUE THEN',
      '    IF FALSE THEN RETURN (0); END_IF;',
      '    RETURN (1);',
      '  ELSE',
      '    RETURN (2);',
      '  END_IF;',
      'END_FUNCTION;',
    }
    vim.bo.filetype = 'express'
    vim.fn.setline(1, vim.tbl_map(vim.trim, lines))
    vim.cmd('silent normal! gg=G')
    t.equal(t.text(), table.concat(lines, '\n'))
  end)

  test('the switch goes round the module', function()
    vim.cmd.edit('modules/pump/arm.exp')
    for _, name in ipairs({ 'mim.exp', 'module.xml', 'arm.exp' }) do
      vim.cmd.ExpressSwitch()
      t.equal(t.file(), 'modules/pump/' .. name)
    end
    vim.cmd.edit('modules/valve/arm.exp')
    vim.cmd.ExpressSwitch('mapping')
    t.equal(t.file(), 'modules/valve/mapping.yaml')
    vim.cmd.edit('modules/part/arm.exp')
    vim.cmd.ExpressSwitch('mapping')
    t.equal(
      t.messages,
      { 'There is no module.xml or mapping.yaml or mapping.yml beside this file.' }
    )
  end)

  test('highlighting works before the parser is built, and through it after', function()
    vim.cmd.edit('modules/pump/arm.exp')
    t.go_to('move liquid')
    local group = vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1)
    t.equal(vim.fn.synIDattr(group, 'name'), 'expressRemark')

    vim.cmd.ExpressBuildParser()
    t.contains(t.messages[1], 'Installed')
    t.equal(capture_at('move liquid'), 'comment')
    t.equal(capture_at('ENTITY'), 'keyword.type')
    vim.cmd.edit('resources/asset_schema.exp')
    t.equal(capture_at('amount'), 'variable.member')
  end)

  test('each query finds its nodes', function()
    vim.cmd.edit('modules/pump/arm.exp')
    local root = vim.treesitter.get_parser(0):parse()[1]:root()
    for name, expected in pairs({
      folds = 'fold entity_declaration',
      indents = 'indent.end END_ENTITY',
      locals = 'local.definition.field identifier',
    }) do
      local query = assert(vim.treesitter.query.get('express', name))
      local found = {}
      for id, node in query:iter_captures(root, 0) do
        table.insert(found, query.captures[id] .. ' ' .. node:type())
      end
      t.contains(table.concat(found, '\n'), expected)
    end
  end)

  test(':help finds the commands', function()
    local commands = vim.fn.getcompletion('Express', 'command')
    assert(#commands > 0, 'there are no commands')
    for _, name in ipairs(commands) do
      t.equal(vim.fn.getcompletion(':' .. name, 'help'), { ':' .. name })
    end
  end)
end
