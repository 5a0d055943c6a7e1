local wrap, yield = coroutine.wrap, coroutine.yield
local total, workers = 0, {}

for i = 1, 10000 do
  local step = (i - 1) % 10
  workers[i] = wrap(function()
    for _ = 1, 500 do
      total = total + step
      yield()
    end
  end)
end
for _ = 0, 500 do
  for i = 1, #workers do workers[i]() end
end
print(total)
