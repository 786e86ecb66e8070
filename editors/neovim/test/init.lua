-- All that a user without a plugin manager writes.
vim.opt.runtimepath:append(vim.env.EXPRESS_PLUGIN)

-- `nvim -l` turns plugins off.
vim.o.loadplugins = true
