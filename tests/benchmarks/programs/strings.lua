local sub, find, upper = string.sub, string.find, string.upper
local total = 0
for round = 0, 1499 do
  local parts = {}
  for i = 0, 99 do parts[i + 1] = "hp" .. i * round % 977 .. ":lv" .. i end
  local line = table.concat(parts, " ")
  for word in line:gmatch("[^ ]+") do
    local colon = find(word, ":", 1, true)
    total = total + tonumber(sub(word, 3, colon - 1)) + #upper(word)
  end
  for i = 1, #line do
    if sub(line, i, i) == "7" then total = total + 1 end
  end
end
print(total)
