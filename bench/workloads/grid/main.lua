local n, width, floor, grid = tonumber(arg[1]), 200, math.floor, {}
for y = 1, n do
  grid[y] = {1000000 * ((y - 1) % 7)}
  for x = 2, width do grid[y][x] = 0 end
end
for _ = 1, 1000 do
  for y = 2, n - 1 do
    local above, row, below = grid[y - 1], grid[y], grid[y + 1]
    for x = 2, width - 1 do
      row[x] = floor((above[x] + below[x] + row[x + 1] + row[x - 1]) / 4)
    end
  end
end
local total = 0
for y = 1, n do
  for x = 1, width do total = total + grid[y][x] end
end
print(string.format("%d", total))
