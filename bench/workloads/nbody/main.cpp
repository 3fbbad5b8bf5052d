#include "../common.h"

#include <cmath>
#include <vector>

namespace {

constexpr double kDt = 0.001;

struct Body {
  double x, y, z, vx, vy, vz, mass;

  void accelerate(double dx, double dy, double dz, double by) {
    vx += dx * by;
    vy += dy * by;
    vz += dz * by;
  }
};

void attract(Body& a, Body& b) {
  const double dx = a.x - b.x;
  const double dy = a.y - b.y;
  const double dz = a.z - b.z;
  const double square = dx * dx + dy * dy + dz * dz + 0.01;
  const double force = kDt / (square * std::sqrt(square));
  a.accelerate(dx, dy, dz, -(b.mass * force));
  b.accelerate(dx, dy, dz, a.mass * force);
}

} // namespace

int main(int, char** argv) {
  std::vector<Body> bodies;
  for (const double k : {0, 1, 2, 3, 4}) {
    bodies.push_back({k, 0.5 * k, 0.1 * k * k, -0.1 * k, 0.3 * k, 0, 5 - k});
  }
  for (long left = size(argv); left > 0; --left) {
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      for (std::size_t j = i + 1; j < bodies.size(); ++j) {
        attract(bodies[i], bodies[j]);
      }
    }
    for (Body& body : bodies) {
      body.x += kDt * body.vx;
      body.y += kDt * body.vy;
      body.z += kDt * body.vz;
    }
  }
  std::printf("%ld\n", static_cast<long>(1000 * bodies[0].x));
}
