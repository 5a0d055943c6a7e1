local SIZE, FAR = 64, 1000000
local terrain = {}

local function enqueue(heap, visit)
  local i = #heap + 1
  while i > 1 do
    local parent = i // 2
    if heap[parent].cost <= visit.cost then break end
    heap[i] = heap[parent]
    i = parent
  end
  heap[i] = visit
end

local function dequeue(heap)
  local count = #heap - 1
  local first, last = heap[1], heap[count + 1]
  heap[count + 1] = nil
  if count == 0 then return first end
  local i = 1
  while true do
    local child = 2 * i
    if child > count then break end
    if child < count and heap[child + 1].cost < heap[child].cost then child = child + 1 end
    if last.cost <= heap[child].cost then break end
    heap[i] = heap[child]
    i = child
  end
  heap[i] = last
  return first
end

local function distances(start)
  local steps, best = { -1, 1, -SIZE, SIZE }, {}
  for i = 1, SIZE * SIZE do best[i] = FAR end
  local heap = { { cell = start, cost = 0 } }
  best[start] = 0
  while #heap > 0 do
    local visit = dequeue(heap)
    if visit.cost <= best[visit.cell] then
      for i = 1, #steps do
        local cell = visit.cell + steps[i]
        local cost = visit.cost + terrain[cell]
        if terrain[cell] > 0 and cost < best[cell] then
          best[cell] = cost
          enqueue(heap, { cell = cell, cost = cost })
        end
      end
    end
  end
  return best
end

for i = 1, SIZE * SIZE do terrain[i] = 0 end
local seed = 1
for y = 1, SIZE - 2 do
  for x = 1, SIZE - 2 do
    seed = seed * 16807 % 2147483647
    terrain[y * SIZE + x + 1] = 1 + seed % 9
  end
end
local total = 0
for round = 0, 149 do total = total + distances(SIZE + 2 + round % 60)[SIZE * SIZE - SIZE - 1] end
print(total)
