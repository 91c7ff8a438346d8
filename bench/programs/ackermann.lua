local function ackermann(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ackermann(m - 1, 1) end
  return ackermann(m - 1, ackermann(m, n - 1))
end

local function sum(n)
  if n == 0 then return 0 end
  return n + sum(n - 1)
end

print(ackermann(3, 9))
local total = 0
for _ = 1, 50 do total = total + sum(150000) end
print(total)
