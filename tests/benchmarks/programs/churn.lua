local function add(a, b) return { x = a.x + b.x, y = a.y + b.y } end

local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local function size(tree)
  local left = tree[1]
  if left then return 1 + size(left) + size(tree[2]) end
  return 1
end

local lasting = grow(13)
local position, total = { x = 0.0, y = 0.0 }, 0
for _ = 1, 500 do
  for _ = 1, 1000 do position = add(position, { x = 0.5, y = 1.5 }) end
  total = total + size(grow(10))
end
print(total + size(lasting) + math.floor(position.x + position.y))
