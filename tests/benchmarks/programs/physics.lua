local sqrt = math.sqrt

local function attract(bodies, dt)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy = b.x - a.x, b.y - a.y
      local squared = dx * dx + dy * dy + 1.0
      local force = dt / (squared * sqrt(squared))
      a.vx = a.vx + dx * b.mass * force
      a.vy = a.vy + dy * b.mass * force
      b.vx = b.vx - dx * a.mass * force
      b.vy = b.vy - dy * a.mass * force
    end
  end
end

local function advance(body, dt)
  body.x = body.x + body.vx * dt
  body.y = body.y + body.vy * dt
  if body.x < 0.0 or body.x > 320.0 then body.vx = -body.vx end
  if body.y < 0.0 or body.y > 180.0 then body.vy = -body.vy end
end

local bodies = {}
for i = 0, 39 do
  bodies[i + 1] = { x = i * 37 % 320 + 0.0, y = i * 53 % 180 + 0.0, vx = 0.0, vy = 0.0, mass = 1.0 + i % 5 }
end
for _ = 1, 5000 do
  attract(bodies, 0.1)
  for i = 1, #bodies do advance(bodies[i], 0.1) end
end
local sum = 0.0
for _, body in ipairs(bodies) do sum = sum + (body.x + body.y) end
print(math.floor(sum * 1000.0))
