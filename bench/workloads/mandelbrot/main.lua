local n = tonumber(arg[1])
local scale, total = 2 / n, 0
for y = 0, n - 1 do
  for x = 0, n - 1 do
    local cr, ci, r, m, i = x * scale - 1.5, y * scale - 1, 0, 0, 0
    while i < 200 and r * r + m * m <= 4 do
      r, m, i = r * r - m * m + cr, 2 * r * m + ci, i + 1
    end
    total = total + i
  end
end
print(string.format("%d", total))
