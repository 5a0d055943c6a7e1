local total = 0
for round = 0, 299 do
  local scores = {}
  for id = 1, 5000 do scores[id] = id end
  for pass = 0, 7 do
    for id = 2, 5000 do scores[id] = (scores[id] + scores[id - 1]) % 1000 end
  end
  total = total + scores[5000 - round]
end
print(total)
