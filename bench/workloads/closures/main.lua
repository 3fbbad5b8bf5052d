local function compile(depth, k)
  if depth == 0 then
    local number = k + 1
    return k % 3 == 0 and function() return number end or function(x) return x end
  end
  local f, g = compile(depth - 1, 2 * k + 1), compile(depth - 1, k + 2)
  if k % 3 == 0 then return function(x) return f(x) + g(x) end end
  if k % 3 == 1 then return function(x) return f(x) * g(x) % 10007 end end
  return function(x) return f(x) < 5000 and g(x) or x end
end
local run, total = compile(6, 0), 0
for i = 0, tonumber(arg[1]) - 1 do total = total + run(i % 10007) end
print(string.format("%d", total))
