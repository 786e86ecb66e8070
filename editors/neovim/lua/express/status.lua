local M = {}

---@class express.Status
---@field state 'loading'|'ready'|'error'
---@field files integer
---@field message string?

---@type table<integer, express.Status>
local by_client = {}

---@param client_id integer
---@param status express.Status
function M.record(client_id, status)
  by_client[client_id] = status
end

---@param client_id integer
---@return express.Status?
function M.of(client_id)
  return by_client[client_id]
end

return M
