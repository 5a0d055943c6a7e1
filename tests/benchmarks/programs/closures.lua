local function counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end

local function compose(f, g)
  return function(x) return g(f(x)) end
end

local total = 0
for round = 0, 599 do
  for k = 1, 100 do
    local next = counter(k)
    local scale = compose(function(x) return x * k end, function(x) return x % 1009 + round end)
    for _ = 1, 50 do total = total + scale(next()) end
  end
end
print(total)
