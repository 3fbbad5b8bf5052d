// Traces rays through spheres on a chequered floor, with shadows, highlights and reflections.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <vector>

struct Vec {
  double x, y, z;
};
Vec operator+(Vec a, Vec b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
Vec operator-(Vec a, Vec b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
Vec operator*(Vec a, Vec b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z};
}
Vec operator*(Vec a, double k) {
  return {a.x * k, a.y * k, a.z * k};
}
double dot(Vec a, Vec b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
Vec unit(Vec a) {
  return a * (1 / std::sqrt(dot(a, a)));
}

struct Ray {
  Vec origin, direction;
  Vec at(double t) const { return origin + direction * t; }
};
struct Material {
  Vec colour;
  double mirror;
};
struct Sphere {
  Vec centre;
  double radius;
  Material material;
};
struct Light {
  Vec position, colour;
};
struct Hit {
  double distance;
  Vec point, normal;
  Material material;
};

constexpr double epsilon = 0.0001;
constexpr Vec sky{0.2, 0.3, 0.5};

std::optional<Hit> hit_sphere(const Ray& ray, const Sphere& sphere) {
  Vec offset = sphere.centre - ray.origin;
  double along = dot(offset, ray.direction);
  double square = sphere.radius * sphere.radius - (dot(offset, offset) - along * along);
  if (square <= 0) {
    return {};
  }
  double t = along - std::sqrt(square);
  if (t <= epsilon) {
    return {};
  }
  Vec point = ray.at(t);
  return Hit{t, point, unit(point - sphere.centre), sphere.material};
}

std::optional<Hit> hit_floor(const Ray& ray) {
  if (ray.direction.y >= -epsilon) {
    return {};
  }
  double t = -ray.origin.y / ray.direction.y;
  Vec point = ray.at(t);
  double grey = long(std::floor(point.x) + std::floor(point.z)) % 2 == 0 ? 0.9 : 0.2;
  return Hit{t, point, {0, 1, 0}, {{grey, grey, grey}, 0.25}};
}

struct Scene {
  std::vector<Sphere> spheres;
  std::vector<Light> lights;

  std::optional<Hit> first_hit(const Ray& ray) const {
    std::optional<Hit> best = hit_floor(ray);
    for (const Sphere& sphere : spheres) {
      if (auto hit = hit_sphere(ray, sphere); hit && (!best || hit->distance < best->distance)) {
        best = hit;
      }
    }
    return best;
  }
  Vec lighting(const Hit& hit, Vec bounce, const Light& lamp) const {
    Ray to_lamp{hit.point, unit(lamp.position - hit.point)};
    double diffuse = dot(hit.normal, to_lamp.direction);
    auto blocks = [&](const Sphere& sphere) { return hit_sphere(to_lamp, sphere).has_value(); };
    if (diffuse <= 0 || std::any_of(spheres.begin(), spheres.end(), blocks)) {
      return {};
    }
    double shine = std::pow(std::max(0.0, dot(bounce, to_lamp.direction)), 20.0);
    return hit.material.colour * lamp.colour * diffuse + lamp.colour * shine;
  }
  Vec shade(const Ray& ray, int depth) const {
    std::optional<Hit> hit = first_hit(ray);
    if (!hit) {
      return sky;
    }
    Vec bounce = ray.direction - hit->normal * (2 * dot(ray.direction, hit->normal));
    Vec colour{};
    for (const Light& lamp : lights) {
      colour = colour + lighting(*hit, bounce, lamp);
    }
    if (depth > 0 && hit->material.mirror > 0) {
      colour = colour + shade({hit->point, bounce}, depth - 1) * hit->material.mirror;
    }
    return colour;
  }
};

long to_byte(double level) {
  return long(255 * std::min(level, 1.0));
}

int main(int, char** argv) {
  Scene scene;
  scene.lights = {{{-6, 8, 0}, {0.7, 0.7, 0.6}}, {{5, 6, 2}, {0.3, 0.3, 0.4}}};
  for (int i = 0; i < 12; i++) {
    int column = i % 4, row = i / 4;
    Material material{{column * 0.3, 0.6, row * 0.4}, i % 3 == 0 ? 0 : 0.5};
    scene.spheres.push_back({{column * 2.0 - 3, 0.8 + row * 0.5, 5 + row * 2.0}, 0.8, material});
  }
  long size = std::atol(argv[1]), checksum = 0;
  auto across = [&](long i) { return double(i) / size - 0.5; };
  for (long y = 0; y < size; y++) {
    for (long x = 0; x < size; x++) {
      Vec c = scene.shade({{0, 2.5, -1}, unit({across(x), -0.2 - across(y), 0.8})}, 4);
      long rgb = to_byte(c.x) * 65536 + to_byte(c.y) * 256 + to_byte(c.z);
      checksum = (checksum * 31 + rgb) % 1000000007;
    }
  }
  std::printf("raytracer %ld\n", checksum);
}
