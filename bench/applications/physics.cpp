// Bounces balls off the walls of a box and off each other, with a grid to find those that touch.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <unordered_map>
#include <vector>

struct Vec {
  double x, y;
};
Vec operator+(Vec a, Vec b) {
  return {a.x + b.x, a.y + b.y};
}
Vec operator-(Vec a, Vec b) {
  return {a.x - b.x, a.y - b.y};
}
Vec operator*(Vec a, double k) {
  return {a.x * k, a.y * k};
}
double dot(Vec a, Vec b) {
  return a.x * b.x + a.y * b.y;
}

constexpr int ball_count = 400;
constexpr double side = 100.0, cell_size = 4.0, dt = 0.02;
constexpr Vec gravity{0.0, -2.0};

using Cell = std::pair<long, long>;
struct CellHash {
  size_t operator()(Cell c) const { return c.first * 1000003 + c.second; }
};

void bounce(double& place, double& speed, double radius) {
  if (place < radius) {
    place = radius;
    speed = std::abs(speed);
  } else if (place > side - radius) {
    place = side - radius;
    speed = -std::abs(speed);
  }
}

struct Ball {
  Vec position, velocity;
  double radius, mass;

  void move() {
    velocity = velocity + gravity * dt;
    position = position + velocity * dt;
    bounce(position.x, velocity.x, radius);
    bounce(position.y, velocity.y, radius);
  }
  void push(Vec impulse) { velocity = velocity + impulse * (1.0 / mass); }
  Cell cell() const { return {long(position.x / cell_size), long(position.y / cell_size)}; }
};

std::vector<std::pair<int, int>> near_pairs(const std::vector<Ball>& balls) {
  std::unordered_map<Cell, std::vector<int>, CellHash> grid;
  for (int i = 0; i < std::ssize(balls); i++) {
    grid[balls[i].cell()].push_back(i);
  }
  std::vector<std::pair<int, int>> pairs;
  for (int i = 0; i < std::ssize(balls); i++) {
    auto [x, y] = balls[i].cell();
    for (int dx : {-1, 0, 1}) {
      for (int dy : {-1, 0, 1}) {
        if (auto found = grid.find({x + dx, y + dy}); found != grid.end()) {
          for (int j : found->second) {
            if (i < j) {
              pairs.emplace_back(i, j);
            }
          }
        }
      }
    }
  }
  return pairs;
}

bool collide(Ball& a, Ball& b) {
  Vec gap = b.position - a.position;
  double reach = a.radius + b.radius, closing = dot(a.velocity - b.velocity, gap);
  if (dot(gap, gap) >= reach * reach || closing <= 0.0) {
    return false;
  }
  double distance = std::sqrt(dot(gap, gap)), reduced = a.mass * b.mass / (a.mass + b.mass);
  Vec impulse = gap * (2.0 * reduced * (closing / distance) / distance);
  a.push(impulse * -1.0);
  b.push(impulse);
  return true;
}

int main(int, char** argv) {
  long seed = 79, hits = 0;
  auto random = [&] { return (seed = seed * 48271 % 2147483647) / 2147483647.0; };
  std::vector<Ball> balls;
  for (int i = 0; i < ball_count; i++) {
    double radius = 0.8 + random(), vx = random() * 30.0 - 15.0, vy = random() * 30.0 - 15.0;
    balls.push_back(
        {{2.5 + 5.0 * (i % 20), 2.5 + 5.0 * (i / 20)}, {vx, vy}, radius, radius * radius});
  }
  for (long step = 0, n = std::atol(argv[1]); step < n; step++) {
    for (Ball& ball : balls) {
      ball.move();
    }
    for (auto [i, j] : near_pairs(balls)) {
      hits += collide(balls[i], balls[j]);
    }
  }
  double energy = 0.0;
  Vec sum{0.0, 0.0};
  for (const Ball& ball : balls) {
    energy += 0.5 * ball.mass * dot(ball.velocity, ball.velocity);
    sum = sum + ball.position;
  }
  std::printf("physics %ld %.3f %.3f %.3f\n", hits, energy, sum.x, sum.y);
}
