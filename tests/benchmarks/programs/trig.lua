local cos, sin, atan2 = math.cos, math.sin, math.atan2 or math.atan
local total = 0.0
for round = 0, 39 do
  for i = 0, 59999 do
    local angle = i * 0.001 + round
    local x, y = cos(angle) * 40.0, sin(angle) * 30.0
    total = total + (x * x + atan2(y, x))
  end
end
print(math.floor(total / 1000.0))
