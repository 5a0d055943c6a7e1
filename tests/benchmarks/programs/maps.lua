local names, counts, cells = {}, {}, {}
for i = 0, 499 do names[i + 1] = "item" .. i end
local seed, total = 1, 0
for _ = 1, 400 do
  for i = 0, 4999 do
    seed = seed * 16807 % 2147483647
    local name = names[seed % 500 + 1]
    counts[name] = (counts[name] or 0) + 1
    local key = seed % 4001 * 1013
    local old = cells[key]
    if old then
      total = total + old
      cells[key] = nil
    else
      cells[key] = i
    end
  end
  for _, count in pairs(counts) do total = total + count end
end
print(total)
