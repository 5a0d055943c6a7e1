local function step(cells, next)
  local alive = 0
  for y = 1, 94 do
    for x = 2, 95 do
      local i = y * 96 + x
      local above = cells[i - 97] + cells[i - 96] + cells[i - 95]
      local below = cells[i + 95] + cells[i + 96] + cells[i + 97]
      local around = above + below + cells[i - 1] + cells[i + 1]
      if around == 3 or (around == 2 and cells[i] == 1) then
        next[i] = 1
        alive = alive + 1
      else
        next[i] = 0
      end
    end
  end
  return alive
end

local cells, next, seed = {}, {}, 1
for i = 1, 96 * 96 do
  seed = seed * 16807 % 2147483647
  cells[i], next[i] = seed % 2, 0
end
local total = 0
for _ = 1, 600 do
  total = total + step(cells, next)
  cells, next = next, cells
end
print(total)
