local create, resume, yield = coroutine.create, coroutine.resume, coroutine.yield
local distance, finished = 0, 0

local function walk(steps, speed)
  for _ = 1, steps do
    distance = distance + speed
    yield(1)
  end
end

local function actor(id)
  for leg = 0, 3 do
    walk(3 + id % 7, 1 + leg)
    yield(1 + id % 3)
  end
  finished = finished + 1
end

local due = {}
for frame = 0, 1063 do due[frame] = {} end

local function run(frame, task, id)
  local _, wait = resume(task, id)
  if wait then
    local queue = due[frame + wait]
    queue[#queue + 1] = task
  end
end

for frame = 0, 1059 do
  local queue = due[frame]
  due[frame] = nil
  for i = 1, #queue do run(frame, queue[i]) end
  if frame < 1000 then
    for i = 0, 79 do run(frame, create(actor), frame + i) end
  end
end
print(distance + finished)
