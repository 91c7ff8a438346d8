local n <const> = 1000
local rounds <const> = 8
local a, b, cost = {}, {}, {}
for i = 0, n do cost[i] = {} end

local function distance()
  for i = 0, n do
    cost[i][0] = i
    cost[0][i] = i
  end
  for i = 1, n do
    local above, row = cost[i - 1], cost[i]
    for j = 1, n do
      local best = above[j - 1]
      if a[i] ~= b[j] then
        if above[j] < best then best = above[j] end
        if row[j - 1] < best then best = row[j - 1] end
        best = best + 1
      end
      row[j] = best
    end
  end
  return cost[n][n]
end

local seed = 7
for _ = 1, rounds do
  for i = 1, n do
    seed = seed * 48271 % 2147483647
    a[i] = seed % 4
    b[i] = seed // 4 % 4
  end
  print(distance())
end
