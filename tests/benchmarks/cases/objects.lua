-- Prints the seconds that the quickest of 50 full collections takes.
local nodes, previous = {}, nil
for i = 1, 100000 do
  previous = { value = i, weight = 0.5, next = previous }
  nodes[i] = previous
end
local best = math.huge
for _ = 1, 50 do
  local start = os.clock()
  collectgarbage()
  best = math.min(best, os.clock() - start)
end
print(best)
