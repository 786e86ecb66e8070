local t = require('support')

---@param path string
---@return string
local function once_written(path)
  t.wait_for(path, function()
    return vim.uv.fs_stat(path)
  end)
  return table.concat(vim.fn.readfile(path), '\n')
end

---@param expected string
---@return string
local function health_report(expected)
  vim.cmd('silent checkhealth express')
  t.wait_for(expected .. ' in the report', function()
    return t.text():find(expected, 1, true)
  end)
  return t.text()
end

---@param test fun(name: string, body: fun())
return function(test)
  test('an error in a schema shows, and goes when it is mended', function()
    t.open_attached('modules/valve/mim.exp')
    t.wait_until_flagged({ 'acuator_kind' })
    vim.cmd('%s/acuator_kind/STRING/')
    t.wait_until_flagged({})
  end)

  test('an edit shows its effect in another buffer', function()
    t.open_attached('modules/part/arm.exp')
    local part = vim.api.nvim_get_current_buf()
    t.open_attached('modules/pump/arm.exp')
    vim.api.nvim_buf_set_lines(part, 2, 3, false, { 'ENTITY Piece;' })
    t.wait_until_flagged({ 'Part' })
  end)

  test('errors in both kinds of mapping show', function()
    t.open_attached('modules/pump/module.xml')
    t.wait_until_flagged({ 'subjekt' })
    t.open_attached('modules/valve/mapping.yaml')
    t.wait_until_flagged({ 'aset' })
  end)

  test('other XML and YAML is left alone', function()
    local others = vim.tbl_map(function(name)
      vim.cmd.edit('other/' .. name)
      return vim.api.nvim_get_current_buf()
    end, { 'notes.xml', 'notes.yaml', 'module.xml', 'login.exp' })
    t.open_attached('modules/pump/module.xml')
    for _, buffer in ipairs(others) do
      t.equal(#vim.lsp.get_clients({ bufnr = buffer }), 0)
    end
  end)

  test('a jump crosses modules', function()
    t.open_attached('modules/pump/arm.exp')
    t.go_to([[(\zsPart)]])
    vim.lsp.buf.definition()
    t.wait_for('the jump', function()
      return t.file() == 'modules/part/arm.exp'
    end)
    t.equal(vim.api.nvim_win_get_cursor(0), { 3, 7 })
  end)

  test('a code lens lists its places', function()
    local client = t.open_attached('modules/part/arm.exp')
    client:exec_cmd(t.lens(client, '2 subtypes'))
    t.equal(vim.bo.filetype, 'qf')
    t.contains(t.text(), 'modules/pump/arm.exp')
    t.contains(t.text(), 'modules/valve/arm.exp')
  end)

  test('the long form opens in a scratch window', function()
    t.open_attached('modules/pump/arm.exp')
    vim.cmd('vertical ExpressLongForm')
    t.wait_for('the long form', function()
      return vim.bo.buftype == 'nofile'
    end)
    t.equal(vim.bo.filetype, 'express')
    t.contains(t.text():lower(), 'schema pump_arm_lf')
    t.contains(t.text(), 'serial_number')
    t.equal(vim.fn.expand('%:t'), 'Pump_arm_LF.exp')
  end)

  test("a long form's faults fill the quickfix list", function()
    t.open_attached('modules/valve/mim.exp')
    vim.cmd.ExpressLongForm()
    t.wait_for('a message', function()
      return t.messages[1]
    end)
    t.equal(t.messages, { 'The long form has 1 error and 0 warnings. See :copen.' })
    vim.cmd('silent cfirst')
    t.equal({ vim.bo.buftype, vim.fn.expand('<cword>') }, { 'nofile', 'acuator_kind' })

    t.open_attached('modules/valve/mim.exp')
    vim.cmd('%s/acuator_kind//')
    vim.cmd.ExpressLongForm()
    t.wait_for('the refusal', function()
      return t.messages[2]
    end)
    t.contains(t.messages[2], 'no long form, because of 1 error')
    t.contains(vim.fn.getqflist()[1].text, 'syntax error')
  end)

  test(':ExpressFixAll applies the safe fixes and no guess', function()
    t.open_attached('modules/valve/mim.exp')
    local before = t.text()
    vim.fn.append(1, '-- express-lsp: ignore unused-variable')
    vim.cmd.ExpressFixAll()
    t.wait_for('the fix', function()
      return t.text() == before
    end)
  end)

  test('an extension in capitals makes no difference', function()
    vim.fn.writefile({ 'SCHEMA a; USE FROM nowhere; END_SCHEMA;' }, 'A.EXP')
    t.open_attached('A.EXP')
    t.wait_until_flagged({ 'nowhere' })
    vim.fn.delete('A.EXP')
  end)

  test('a diagram is written, and overwrites only when told to', function()
    t.open_attached('modules/pump/arm.exp')
    local path = vim.fn.tempname() .. '.svg'
    vim.cmd.ExpressDiagram('around=Pump', path)
    t.contains(once_written(path), 'rated_flow')
    vim.cmd.ExpressDiagram('schema', path)
    t.contains(t.messages[#t.messages], 'Add ! to overwrite')
    vim.cmd.ExpressDiagram({ args = { 'schema', path }, bang = true })
    t.wait_for('the schema level', function()
      return not once_written(path):find('rated_flow')
    end)
    t.contains(once_written(path), 'Part_arm')
  end)

  test("the server's refusal becomes a message", function()
    t.open_attached('modules/pump/arm.exp')
    vim.cmd.ExpressDiagram('around=Turbine')
    t.wait_for('a message', function()
      return t.messages[1]
    end)
    t.contains(t.messages[1], 'Turbine')
  end)

  test('a diagram of a faulty schema comes with a warning', function()
    t.open_attached('modules/valve/mim.exp')
    vim.cmd.ExpressDiagram(vim.fn.tempname() .. '.svg')
    t.wait_for('the warning', function()
      return t.messages[2]
    end)
    t.contains(t.messages[2], 'acuator_kind')
  end)

  test('settings reach the server', function()
    for _, client in ipairs(vim.lsp.get_clients()) do
      client:stop()
    end
    t.wait_for('the server to stop', function()
      return #vim.lsp.get_clients() == 0
    end)
    local severity = { ['unresolved-name'] = 'warning' }
    vim.lsp.config('express_lsp', { settings = { ['express-lsp'] = { severity = severity } } })
    t.open_attached('modules/valve/mim.exp')
    t.wait_until_flagged({ 'acuator_kind' }, vim.diagnostic.severity.WARN)
  end)

  test(':checkhealth reports a working server and a missing one', function()
    t.open_attached('modules/pump/arm.exp')
    local report = health_report('The parser and its queries are installed')
    t.contains(report, ': ready, ')
    t.equal(report:match('ERROR'), nil)
    vim.lsp.config('express_lsp', { cmd = { 'no-such-server' } })
    t.contains(health_report('no-such-server was not found'), 'Put express-lsp on PATH')
  end)

  for _, ending in ipairs({ 'quit', 'die' }) do
    test('no server is left when Neovim has to ' .. ending, function()
      local folder = vim.env.EXPRESS_PLUGIN .. '/test/'
      local session = { vim.v.progpath, '-u', folder .. 'init.lua', '-l', folder .. 'session.lua' }
      local servers =
        vim.json.decode(vim.system(vim.list_extend(session, { ending })):wait().stdout)
      t.equal(#servers, 1)
      t.wait_for('the server to exit', function()
        local state = vim.fn.system({ 'ps', '-o', 'stat=', '-p', tostring(servers[1]) })
        return state == '' or vim.startswith(vim.trim(state), 'Z')
      end)
    end)
  end
end
