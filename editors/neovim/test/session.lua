-- A short editing session. Prints the server's process id, then quits or dies.
package.path = vim.fs.dirname(arg[0]) .. '/?.lua;' .. package.path
require('support').open_attached('modules/pump/arm.exp')
io.write(vim.json.encode(vim.api.nvim_get_proc_children(vim.fn.getpid())))
io.flush()
if arg[1] == 'die' then
  vim.uv.kill(vim.fn.getpid(), 'sigkill')
end
vim.cmd('qall!')
