local M = {}

local BLOCKS = vim.split(
  'alias begin case constant entity function if local procedure repeat rule subtype_constraint type',
  ' '
)
local CLAUSES = { 'derive', 'else', 'inverse', 'unique', 'where' }

---The words of a line, in lower case, without its strings and remarks.
---@param number integer
---@return string[]
local function words_of(number)
  local code = vim.fn.getline(number):gsub("'.-'", ''):gsub('%(%*.-%*%)', ''):gsub('%-%-.*', '')
  return vim.split(code:lower(), '[^%w_]+', { trimempty = true })
end

---@param word string?
---@return boolean
local function closes(word)
  return word == 'end' or vim.list_contains(BLOCKS, (word or ''):match('^end_(.+)') or '')
end

---The line that opens the innermost block around a line.
---@param number integer
---@return integer?
local function opening_line(number)
  local depth = 0
  for line = number - 1, 1, -1 do
    local words = words_of(line)
    if words[1] == 'schema' or words[1] == 'end_schema' then
      return nil
    end
    -- A keyword further along a line may be prose in a remark, unless the line also ends it.
    local is_one_line = #words > 1 and closes(words[#words])
    if closes(words[1]) then
      depth = depth + 1
    elseif
      not is_one_line and (vim.list_contains(BLOCKS, words[1] or '') or words[#words] == 'begin')
    then
      if depth == 0 then
        return line
      end
      depth = depth - 1
    end
  end
end

---The value of 'indentexpr'.
---@return integer columns or -1 to keep the indent
function M.compute()
  local number = vim.v.lnum
  local first = words_of(number)[1]
  local previous = vim.fn.prevnonblank(number - 1)
  local opening = opening_line(number)
  if not opening then
    return previous > 0 and closes(words_of(previous)[1]) and vim.fn.indent(previous) or -1
  elseif closes(first) or vim.list_contains(CLAUSES, first or '') then
    return vim.fn.indent(opening)
  end
  local body = vim.fn.indent(opening) + vim.fn.shiftwidth()
  local is_continued = not vim.fn.getline(previous):gsub('%-%-.*', ''):find(';%s*$')
  return is_continued and math.max(body, vim.fn.indent(previous)) or body
end

return M
