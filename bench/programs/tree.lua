local n <const> = 20000
local rounds <const> = 20
local nodes, used = {}, 0
for i = 1, n do nodes[i] = { key = 0, left = 0, right = 0, hits = 0 } end

local function insert(key)
  local at, parent = used > 0 and 1 or 0, 0
  while at ~= 0 do
    local node = nodes[at]
    if node.key == key then break end
    parent = at
    if key < node.key then at = node.left else at = node.right end
  end
  if at == 0 then
    used = used + 1
    at = used
    local node = nodes[at]
    node.key, node.left, node.right, node.hits = key, 0, 0, 0
    if parent ~= 0 then
      if key < nodes[parent].key then nodes[parent].left = at else nodes[parent].right = at end
    end
  end
  nodes[at].hits = nodes[at].hits + 1
end

local function weigh(at, depth)
  if at == 0 then return 0 end
  local node = nodes[at]
  return depth * node.hits + weigh(node.left, depth + 1) + weigh(node.right, depth + 1)
end

local seed, total = 1, 0
for _ = 1, rounds do
  used = 0
  for _ = 1, 3 * n do
    seed = seed * 48271 % 2147483647
    insert(seed % n)
  end
  total = total + weigh(1, 1)
end
print(total)
