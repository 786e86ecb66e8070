-- Keys, one at a time, into a second Neovim.
local t = require('support')

local KEY_MS = 15
local EXAMPLES = vim.env.EXPRESS_PLUGIN .. '/../../examples/library'

local ON_REQUEST = [[vim.o.completeopt = 'menuone,noinsert']]

-- What `:help lsp-autocompletion` suggests: a list on every key.
local AUTOMATIC = [[
  vim.o.completeopt = 'menuone,noselect'
  vim.api.nvim_create_autocmd('LspAttach', { callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    local letters = vim.split('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ', '')
    vim.list_extend(client.server_capabilities.completionProvider.triggerCharacters, letters)
    vim.lsp.completion.enable(true, client.id, event.buf, { autotrigger = true })
  end })
]]

---@class express.Typist
---@field channel integer
local Typist = {}
Typist.__index = Typist

---@param code string
---@return any
function Typist:lua(code)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, {})
end

---@param keys string in Vim's notation
function Typist:press(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
  vim.wait(KEY_MS)
end

---@param text string
function Typist:type(text)
  for key in text:gmatch('.') do
    self:press(({ ['<'] = '<lt>', ['\n'] = '<CR>', ['\t'] = '<Tab>' })[key] or key)
  end
end

---Asks for the list, and takes its first item.
---@param expected string a part of the text that then appears
function Typist:complete(expected)
  local function has_appeared()
    return table.concat(self:lua('return vim.fn.getline(1, "$")'), '\n'):find(expected, 1, true)
  end
  local function is_listing()
    return self:lua('return vim.fn.pumvisible() == 1')
  end
  self:press('<C-x><C-o>')
  t.wait_for('the list', is_listing)
  self:press('<C-y>')
  t.wait_for(expected, has_appeared)
end

---Starts on a file of a copy of the examples, with this text, and gives what is saved afterwards.
---@param file string
---@param lines string[]
---@param setup string
---@param work fun(typist: express.Typist)
---@return string
local function edit(file, lines, setup, work)
  local folder = vim.fn.tempname()
  vim.fn.system({ 'cp', '-R', EXAMPLES, folder })
  local path = vim.fs.joinpath(folder, 'modules', file)
  vim.fn.writefile(lines, path)
  local init = vim.env.EXPRESS_PLUGIN .. '/test/init.lua'
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '-u', init }
  local typist = setmetatable({ channel = vim.fn.jobstart(command, { rpc = true }) }, Typist)
  local passed, failure = pcall(function()
    typist:lua(setup)
    typist:lua(('vim.cmd.edit(%q)'):format(path))
    t.wait_for('the server', function()
      return typist:lua('return (require("express.status").of(1) or {}).state == "ready"')
    end)
    work(typist)
    typist:press('<Esc>:wqall<CR>')
    assert(vim.fn.jobwait({ typist.channel }, 60000)[1] ~= -1, 'Neovim did not quit')
  end)
  vim.fn.jobstop(typist.channel)
  assert(passed, failure)
  return vim.trim(table.concat(vim.fn.readfile(path), '\n'))
end

---@param test fun(name: string, body: fun())
return function(test)
  for _, file in ipairs({ 'pump/mim.exp', 'pump/module.xml', 'pipework/mapping.yaml' }) do
    test(file .. ' is saved as it was typed', function()
      local lines = vim.fn.readfile(vim.fs.joinpath(EXAMPLES, 'modules', file))
      local is_yaml = vim.endswith(file, '.yaml')
      local saved = edit(file, {}, AUTOMATIC, function(typist)
        typist:press('i')
        for _, line in ipairs(lines) do
          if is_yaml then
            -- Neovim's guesses at YAML's indentation are put right once the line is there.
            typist:type(vim.trim(line))
            typist:press('<Home>0<C-d>')
            typist:type((line:match('^ *'):gsub('  ', '\t')))
            typist:press('<End><CR>')
          else
            typist:type(vim.trim(line) .. '\n')
          end
        end
      end)
      local function plain(text)
        return is_yaml and text or (text:gsub('\n[ \t]+', '\n'))
      end
      t.equal(plain(saved), plain(table.concat(lines, '\n')))
    end)
  end

  test('an operator is written as XML needs it', function()
    local opening = '<module name="pump"><mapping_table><ae entity="Pump"><refpath>'
    local lines = { opening, '', '</refpath></ae></mapping_table></module>' }
    local saved = edit('pump/module.xml', lines, ON_REQUEST, function(typist)
      typist:type('jipump <')
      typist:complete('pump &lt;=')
      typist:type(' ')
      typist:complete('asset')
    end)
    t.contains(saved, 'pump &lt;= asset\n')
  end)

  test('a whole path is completed, with its condition to fill in', function()
    local lines = {
      '<module name="pump"><mapping_table><ae entity="Pump"><aimelt>pump</aimelt>',
      '  <aa attribute="standby" assertion_to="Pump"><refpath>',
      "    pump &lt;= asset &lt;- asset_link.relating_asset {asset_link.name = 'standby'}",
      '    asset_link.related_asset -&gt; asset =&gt; pump</refpath></aa>',
      '  <aa attribute="standby" assertion_to="Pump"><refpath>',
      '    ',
      '  </refpath></aa></ae></mapping_table></module>',
    }
    local saved = edit('pump/module.xml', lines, ON_REQUEST, function(typist)
      typist:type('6GA')
      typist:complete("'…'")
      typist:type('spare')
    end)
    local steps = {
      '<refpath>',
      'pump &lt;=',
      'asset &lt;-',
      'asset_link.relating_asset',
      'asset_link',
      "{asset_link.name = 'spare'}",
      'asset_link.related_asset -&gt;',
      'asset =&gt;',
      'pump\n  </refpath>',
    }
    t.contains(saved, table.concat(steps, '\n    '))
  end)

  test('a lone match is accepted as any other, with the default options', function()
    local lines = { 'SCHEMA Pump_mim;', 'ENTITY a_pump_with_a_long_name;', '', 'END_ENTITY;' }
    local saved = edit('pump/mim.exp', lines, '', function(typist)
      typist:type('3Gia : asset_ro')
      typist:complete('USE FROM plant_schema (asset_route);')
      typist:type(';')
    end)
    t.contains(saved, 'a : asset_route;')
  end)

  test('the template is a snippet, and an import fills its clause', function()
    local saved = edit('pump/arm.exp', {}, ON_REQUEST, function(typist)
      typist:type('iarm')
      typist:complete('USE FROM ;')
      typist:type('\t\tENTITY Pump SUBTYPE OF (Equip')
      typist:complete('USE FROM Equipment_arm;')
    end)
    local entity = 'ENTITY Pump SUBTYPE OF (Equipment'
    t.equal(saved, 'SCHEMA Pump_arm;\n\nUSE FROM Equipment_arm;\n\n' .. entity .. '\n\nEND_SCHEMA;')
  end)
end
