local t = require('support')

local SAMPLE, SCHEMA = 'samples/motors.stp', 'samples/works.exp'

---@param lines integer[]
local function wait_for_errors_on(lines)
  t.wait_for('errors on lines ' .. vim.inspect(lines), function()
    local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
    local numbers = vim.tbl_map(function(one)
      return one.lnum + 1
    end, found)
    return vim.deep_equal(numbers, lines)
  end)
end

---@param test fun(name: string, body: fun())
return function(test)
  test('a .stp file is an exchange file only if it says so', function()
    vim.cmd.edit('other/probe.stp')
    t.equal(vim.bo.filetype, 'stp')
    t.equal(vim.filetype.match({ filename = 'house.IFC' }), 'step')
    vim.cmd.edit(SAMPLE)
    for pattern, group in pairs({
      second = 'stepComment',
      ['^DATA'] = 'stepSection',
      ['#1='] = 'stepInstance',
      ['#1)'] = 'stepReference',
      ['DRIVE'] = 'stepEntity',
      ['WORKS'] = 'stepString',
      ['-1\\.'] = 'stepNumber',
    }) do
      t.go_to(pattern)
      t.equal(vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name'), group)
    end
  end)

  test('findings follow edits to the file and to its schema', function()
    t.open_attached(SCHEMA)
    local schema = vim.api.nvim_get_current_buf()
    t.open_attached(SAMPLE)
    wait_for_errors_on({ 10 })
    vim.api.nvim_buf_set_lines(schema, 5, 6, false, { 'WR1: power < 0.0;' })
    wait_for_errors_on({ 9 })
    vim.cmd('9s/7.5/-7.5/')
    wait_for_errors_on({})
  end)

  test('values are named, and jumps go to instances and entities', function()
    t.open_attached(SAMPLE)
    vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
    t.wait_for('the hints', function()
      return #vim.lsp.inlay_hint.get({ bufnr = 0 }) == 3
    end)
    t.equal(vim.lsp.inlay_hint.get({ bufnr = 0 })[3].inlay_hint.label, 'source:')
    t.go_to('#1)')
    vim.lsp.buf.definition()
    t.wait_for('the instance', function()
      return vim.fn.line('.') == 9
    end)
    t.go_to('DRIVE')
    vim.lsp.buf.definition()
    t.wait_for('the entity', function()
      return t.file() == SCHEMA and vim.fn.line('.') == 9
    end)
  end)

  test("a rule's lens leads to the record that breaks it", function()
    local client = t.open_attached(SCHEMA)
    client:exec_cmd(t.lens(client, '1 met, 1 broken'))
    t.equal({ t.file(), vim.fn.line('.') }, { SAMPLE, 10 })
  end)
end
