local ffi = require("ffi")
local function count_primes(n)
  local struck, count = ffi.new("uint8_t[?]", n), 0
  for i = 2, n - 1 do
    if struck[i] == 0 then
      count = count + 1
      for j = i * i, n - 1, i do struck[j] = 1 end
    end
  end
  return count
end
local total = 0
for round = 0, 19 do total = total + count_primes(tonumber(arg[1]) + round) end
print(string.format("%d", total))
