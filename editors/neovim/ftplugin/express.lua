if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '-- %s'
vim.bo.comments = ':--'
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1

-- For matchit, so that % jumps between the ends of a block.
vim.b.match_ignorecase = 1
vim.b.match_words = table.concat({
  [[\<if\>:\<else\>:\<end_if\>]],
  [[\<begin\>:\<end\>]],
  [[\<\(schema\|entity\|type\|function\|procedure\|rule\|repeat\|case\|alias\|local\|constant\|subtype_constraint\)\>:\<end_\1\>]],
}, ',')

vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< softtabstop<'
  .. ' | unlet! b:match_ignorecase b:match_words | call v:lua.vim.treesitter.stop()'

if require('express.parser').is_installed() then
  vim.treesitter.start()
end
