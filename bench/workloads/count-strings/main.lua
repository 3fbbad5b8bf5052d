local counts, seed, floor = {}, 1, math.floor
for _ = 1, tonumber(arg[1]) do
  seed = seed * 48271 % 2147483647
  local word = string.format("w%d", seed % (1 + floor(seed / 65536) % 20000))
  counts[word] = (counts[word] or 0) + 1
end
local words, digest = 0, 0
for word, count in pairs(counts) do words, digest = words + 1, digest + count * count * #word end
print(string.format("%d %d", words, digest))
