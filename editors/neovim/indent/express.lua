if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'express.indent'.compute()"
vim.bo.indentkeys = '!^F,o,O,;,0=~else,0=~derive,0=~inverse,0=~unique,0=~where,<:>'
vim.b.undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'
