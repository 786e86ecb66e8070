local M = {}

local LINES_READ = 500
local EXPRESS_LINES = { '^%(%*', '^%*%)', '^schema%s+%a', '^schema$', '^end_entity%s*;' }

---Tells EXPRESS from Tcl Expect, which has the same extension.
---@param buffer integer? nil when only a file name is known
---@return 'express'|'expect'
function M.detect(buffer)
  local lines = buffer and vim.fn.getbufline(buffer, 1, LINES_READ) or {}
  local opening = table.concat(lines):match('%S%S?')
  if not opening or opening == '--' then
    return 'express'
  elseif vim.startswith(opening, '#') then
    return 'expect'
  end
  for _, line in ipairs(lines) do
    for _, pattern in ipairs(EXPRESS_LINES) do
      if vim.trim(line):lower():find(pattern) then
        return 'express'
      end
    end
  end
  return 'expect'
end

---Tells an exchange file from a SystemTap script or a stored procedure, which are `.stp` too.
---@param buffer integer? nil when only a file name is known
---@return 'step'?
function M.detect_exchange(buffer)
  for _, line in ipairs(buffer and vim.fn.getbufline(buffer, 1, LINES_READ) or {}) do
    if line:find('^%s*ISO%-10303%-21%s*;') then
      return 'step'
    end
  end
end

return M
