local function make(depth)
  if depth == 0 then return {false, false} end
  return {make(depth - 1), make(depth - 1)}
end
local function count(tree)
  return tree[1] and 1 + count(tree[1]) + count(tree[2]) or 1
end
local long_lived, total = make(18), 0
for i = 0, tonumber(arg[1]) - 1 do total = total + count(make(4 + i % 13)) end
print(string.format("%d", total + count(long_lived)))
