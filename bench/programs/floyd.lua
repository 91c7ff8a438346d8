local n <const> = 260
local d = {}
for i = 1, n do
  d[i] = {}
  for j = 1, n do d[i][j] = (i * i * 31 + j * j * 17 + i * j) % 997 + 1 end
end
for k = 1, n do
  local via = d[k]
  for i = 1, n do
    local row = d[i]
    for j = 1, n do
      if row[k] + via[j] < row[j] then row[j] = row[k] + via[j] end
    end
  end
end
local total = 0
for i = 1, n do
  for j = 1, n do total = total + d[i][j] end
end
print(total)
