local dt, sqrt, bodies = 0.001, math.sqrt, {}
for k = 0, 4 do
  bodies[k + 1] = {x = k, y = 0.5 * k, z = 0.1 * k * k, vx = -0.1 * k, vy = 0.3 * k, vz = 0,
                   mass = 5 - k}
end
local function accelerate(b, dx, dy, dz, by)
  b.vx, b.vy, b.vz = b.vx + dx * by, b.vy + dy * by, b.vz + dz * by
end
for _ = 1, tonumber(arg[1]) do
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local square = dx * dx + dy * dy + dz * dz + 0.01
      local force = dt / (square * sqrt(square))
      accelerate(a, dx, dy, dz, -(b.mass * force))
      accelerate(b, dx, dy, dz, a.mass * force)
    end
  end
  for i = 1, #bodies do
    local b = bodies[i]
    b.x, b.y, b.z = b.x + dt * b.vx, b.y + dt * b.vy, b.z + dt * b.vz
  end
end
print(string.format("%d", (math.modf(1000 * bodies[1].x))))
