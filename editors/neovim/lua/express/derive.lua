-- What the server derives from a schema: its long form and its diagrams.
local M = {}

---@param notes { uri: string, range: lsp.Range, message: string }[]
---@param severity 'E'|'W'
---@param client vim.lsp.Client
---@return vim.quickfix.entry[]
local function entries(notes, severity, client)
  local items = vim.lsp.util.locations_to_items(notes, client.offset_encoding)
  for _, item in ipairs(items) do
    item.text, item.type = item.user_data.message, severity
  end
  return items
end

---@param items vim.quickfix.entry[]
local function list(items)
  vim.fn.setqflist({}, ' ', { title = 'Long form', items = items })
end

---@param things any[]
---@param noun string
---@return string
local function counted(things, noun)
  return ('%d %s%s'):format(#things, noun, #things == 1 and '' or 's')
end

---Runs a server command on the schema at the cursor.
---@param command string
---@param options table<string, string|boolean>
---@param use fun(result: table, client: vim.lsp.Client): string? failure
---@return string? failure
local function execute(command, options, use)
  local client = vim.lsp.get_clients({ name = 'express_lsp', bufnr = 0 })[1]
  if not client then
    return 'express-lsp is not attached to this buffer. See :checkhealth express.'
  end
  local here = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local argument =
    vim.tbl_extend('error', options, { uri = here.textDocument.uri, position = here.position })
  client:request(
    'workspace/executeCommand',
    { command = command, arguments = { argument } },
    function(error, result)
      local failure = error and error.message or use(result, client)
      local notes = error and type(error.data) == 'table' and error.data.notes
      if notes then
        list(entries(notes, 'E', client))
        failure = ('There is no long form, because of %s. See :copen.'):format(
          counted(notes, 'error')
        )
      end
      if failure then
        vim.notify(failure, vim.log.levels.ERROR)
      end
    end,
    -- With 0, Neovim does not first send the buffer's last changes.
    vim.api.nvim_get_current_buf()
  )
end

M.execute = execute

---Shows the long form in a scratch buffer, and its faults in the quickfix list.
---@param modifiers string such as `vertical`
---@return string? failure
function M.long_form(modifiers)
  return execute('express-lsp.longForm', {}, function(result, client)
    local name = ('express-long-form://%s.exp'):format(result.name)
    vim.cmd(('%s noswapfile split %s'):format(modifiers, vim.fn.fnameescape(name)))
    vim.bo.buftype = 'nofile'
    vim.bo.bufhidden = 'hide'
    vim.api.nvim_buf_set_lines(
      0,
      0,
      -1,
      false,
      vim.split(result.text, '\r?\n', { trimempty = true })
    )
    vim.bo.filetype = 'express'

    local errors, notes = result.errors or {}, result.notes or {}
    if #errors + #notes == 0 then
      return
    end
    for _, found in ipairs(errors) do
      found.uri = name
    end
    list(vim.list_extend(entries(errors, 'E', client), entries(notes, 'W', client)))
    local counts = counted(errors, 'error') .. ' and ' .. counted(notes, 'warning')
    vim.notify(('The long form has %s. See :copen.'):format(counts), vim.log.levels.WARN)
  end)
end

---@param path string
---@param text string
---@return string? failure
local function write(path, text)
  local file, failure = io.open(path, 'wb')
  if file then
    failure = select(2, file:write(text))
    failure = select(2, file:close()) or failure
  end
  return failure and ('Cannot write the diagram: %s'):format(failure)
end

---@param diagram { schema: string, svg: string }
---@param level string
---@return string? failure
local function view(diagram, level)
  -- Not Neovim's temporary folder, which is gone before a slow viewer reads it.
  local folder = vim.fs.joinpath(vim.fn.stdpath('cache'), 'express')
  vim.fn.mkdir(folder, 'p')
  local path = vim.fs.joinpath(folder, ('%s-%s.svg'):format(diagram.schema, level))
  local failure = write(path, diagram.svg)
  if failure then
    return failure
  end
  local _, no_viewer = vim.ui.open(path)
  return no_viewer and ('Wrote %s, but cannot open it: %s'):format(path, no_viewer)
end

---Writes a diagram to the file among the words, or else opens it in the system's viewer.
---@param words string[]
---@param overwrite boolean
---@return string? failure
function M.diagram(words, overwrite)
  local options = { level = 'entity' }
  local path ---@type string?
  for _, word in ipairs(words) do
    if word == 'schema' or word == 'entity' then
      options.level = word
    elseif vim.startswith(word, 'around=') then
      options.around = word:match('=(.+)')
      options.aroundPosition = not options.around
    elseif vim.endswith(word:lower(), '.svg') then
      path = vim.fs.abspath(word)
    else
      return ('Expected schema, entity, around=NAME or FILE.svg, not "%s".'):format(word)
    end
  end
  if path and not overwrite and vim.uv.fs_stat(path) then
    return ('%s exists. Add ! to overwrite it.'):format(path)
  end
  return execute('express-lsp.diagram', options, function(diagram)
    local failure ---@type string?
    if path then
      failure = write(path, diagram.svg)
    else
      failure = view(diagram, options.level)
    end
    if failure then
      return failure
    elseif path then
      vim.notify('Wrote ' .. path)
    end
    if #diagram.warnings > 0 then
      vim.notify(table.concat(diagram.warnings, '\n'), vim.log.levels.WARN)
    end
  end)
end

return M
