-- Runs the tests inside Neovim, in a copy of the fixture. `editors/test` sets that up.
package.path = vim.fs.dirname(arg[0]) .. '/?.lua;' .. package.path
local support = require('support')

---@param message string
---@diagnostic disable-next-line: duplicate-set-field
vim.notify = function(message)
  table.insert(support.messages, message)
end

local failures = 0
for _, suite in ipairs({ 'editing', 'typing', 'exchange', 'document', 'server' }) do
  require(suite)(function(name, test)
    support.messages = {}
    local passed, failure = xpcall(test, debug.traceback)
    io.write(passed and 'ok   ' or 'FAIL ', name, '\n', passed and '' or failure .. '\n')
    failures = failures + (passed and 0 or 1)
    vim.cmd('silent! %bwipeout!')
  end)
end
vim.cmd.cquit({ count = math.min(failures, 1), bang = true })
