local function descend(depth, seed)
  if depth > 0 then return (depth + descend(depth - 1, seed * 48271 % 2147483647)) % 1000 end
  if seed % 16 == 0 then error({seed = seed}) end
  return seed
end
local total = 0
for i = 1, tonumber(arg[1]) do
  local succeeded, result = pcall(descend, 8, i)
  total = total + (succeeded and result or result.seed % 7)
end
print(string.format("%d", total))
