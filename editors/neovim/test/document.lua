-- :ExpressDocument, with a stand-in for the system's browser.
local t = require('support')

---@param ... string
---@return string page the path that was opened
local function opened(...)
  local page ---@type string?
  local open = vim.ui.open
  ---@diagnostic disable-next-line: duplicate-set-field
  vim.ui.open = function(path)
    page = path
  end
  vim.cmd.ExpressDocument(...)
  t.wait_for('the browser', function()
    return page
  end)
  vim.ui.open = open
  return assert(page, 'no page was opened')
end

---@param path string
---@return string
local function read(path)
  return table.concat(vim.fn.readfile(path), '\n')
end

---@param test fun(name: string, run: fun())
return function(test)
  test('the document has unsaved text, and those that it links to are beside it', function()
    t.open_attached('modules/pump/arm.exp')
    vim.fn.append('$', '(*"Pump_arm.Pump" It *lifts* water. *)')
    local page = opened()
    t.contains(page, vim.fn.stdpath('cache') --[[@as string]])
    t.contains(read(page), 'It <strong>lifts</strong> water.')
    t.contains(read(page), 'href="../modules/part.html#part_arm.part"')
    t.contains(read(vim.fs.dirname(page) .. '/part.html'), 'id="part_arm.part"')
  end)

  test("a mapping's document goes to the folder that is named, and spares other files", function()
    t.open_attached('modules/pump/module.xml')
    local folder = vim.fn.tempname()
    t.equal(opened(folder), folder .. '/modules/pump.html')
    t.contains(t.messages[1], 'Errors: 1.')

    vim.fn.writefile({ 'mine' }, folder .. '/index.html')
    vim.cmd.ExpressDocument(folder)
    t.wait_for('the refusal', function()
      return t.messages[2]
    end)
    t.contains(t.messages[2], 'index.html')
    t.equal(read(folder .. '/index.html'), 'mine')
  end)
end
