local function sort(a, low, high)
  if low >= high then return end
  local pivot, edge = a[high], low
  for i = low, high - 1 do
    if a[i] < pivot then
      a[edge], a[i] = a[i], a[edge]
      edge = edge + 1
    end
  end
  a[edge], a[high] = a[high], a[edge]
  sort(a, low, edge - 1)
  return sort(a, edge + 1, high)
end
local n, seed, digest = tonumber(arg[1]), 1, 0
local numbers = require("table.new")(n, 0)
for i = 1, n do numbers[i], seed = seed, seed * 48271 % 2147483647 end
sort(numbers, 1, n)
for i = 1, n do digest = (digest * 31 + numbers[i]) % 1000000007 end
print(string.format("%d", digest))
