---@type vim.lsp.Config
return {
  cmd = { 'express-lsp', 'serve', '--stdio' },
  filetypes = { 'express', 'step', 'xml', 'yaml' },
  capabilities = { experimental = { statusNotification = true } },

  root_dir = function(buffer, attach)
    local path = vim.api.nvim_buf_get_name(buffer)
    local is_ours = vim.list_contains({ 'express', 'step' }, vim.bo[buffer].filetype) and path ~= ''
    local is_description = path:find('/[am][ri]m_descriptions%.xml$') ~= nil
    if is_ours or is_description or require('express.module').is_mapping(path) then
      attach(require('express.root').find(path))
    end
  end,

  before_init = function(params, config)
    -- Neovim 0.11 pulls only for the buffer that changed, so have the server push instead.
    params.capabilities.textDocument.diagnostic = nil
    -- Sent at once, so that the first diagnostics already know the libraries.
    params.initializationOptions = params.initializationOptions
      or vim.tbl_get(config, 'settings', 'express-lsp')
  end,

  handlers = {
    ['express-lsp/status'] = function(_, status, context)
      require('express.status').record(context.client_id, status)
    end,
  },

  commands = {
    ['express-lsp.showLocations'] = function(command, context)
      local client = assert(vim.lsp.get_client_by_id(context.client_id))
      local locations = command.arguments[3] --[[@as lsp.Location[] ]]
      if #locations == 1 then
        vim.lsp.util.show_document(locations[1], client.offset_encoding, { focus = true })
      elseif #locations > 1 then
        local items = vim.lsp.util.locations_to_items(locations, client.offset_encoding)
        vim.fn.setqflist({}, ' ', { title = command.title, items = items })
        vim.cmd('botright copen')
      end
    end,
  },
}
