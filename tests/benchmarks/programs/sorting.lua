local function quicksort(items, low, high)
  if low >= high then return end
  local pivot, split = items[high], low
  for i = low, high do
    local item = items[i]
    if item <= pivot then
      items[i] = items[split]
      items[split] = item
      split = split + 1
    end
  end
  quicksort(items, low, split - 2)
  quicksort(items, split, high)
end

local seed, total = 1, 0
for _ = 1, 200 do
  local sprites, numbers = {}, {}
  for i = 1, 2000 do
    seed = seed * 16807 % 2147483647
    sprites[i], numbers[i] = { depth = seed % 100000 }, seed
  end
  table.sort(sprites, function(a, b) return a.depth < b.depth end)
  quicksort(numbers, 1, #numbers)
  total = total + sprites[701].depth + numbers[1301] % 1000
end
print(total)
