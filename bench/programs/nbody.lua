local count <const> = 5
local steps <const> = 200000
local dt <const> = 0.001
local sqrt = math.sqrt
local bodies = {}

local function pull(a, b)
  local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
  local distance = sqrt(dx * dx + dy * dy + dz * dz + 0.5)
  local force = dt / (distance * distance * distance)
  a.vx = a.vx - dx * b.mass * force
  a.vy = a.vy - dy * b.mass * force
  a.vz = a.vz - dz * b.mass * force
  b.vx = b.vx + dx * a.mass * force
  b.vy = b.vy + dy * a.mass * force
  b.vz = b.vz + dz * a.mass * force
end

local function advance()
  for i = 1, count do
    for j = i + 1, count do pull(bodies[i], bodies[j]) end
  end
  for i = 1, count do
    local b = bodies[i]
    b.x = b.x + dt * b.vx
    b.y = b.y + dt * b.vy
    b.z = b.z + dt * b.vz
  end
end

for i = 1, count do
  bodies[i] = { x = i + 0.0, y = i * i % 7 + 0.0, z = i % 2 + 0.0, vx = 0.0, vy = 0.0, vz = 0.0, mass = i + 0.0 }
end
for _ = 1, steps do advance() end
for i = 1, count do print(math.floor(math.abs(bodies[i].x) * 1000)) end
