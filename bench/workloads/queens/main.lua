local n, columns, rising, falling = tonumber(arg[1]), {}, {}, {}
local function solutions(row)
  local found = row == n and 1 or 0
  for column = 0, n - 1 do
    local up, down = row + column, row - column
    if not (columns[column] or rising[up] or falling[down]) then
      columns[column], rising[up], falling[down] = true, true, true
      found = found + solutions(row + 1)
      columns[column], rising[up], falling[down] = false, false, false
    end
  end
  return found
end
print(string.format("%d", solutions(0)))
