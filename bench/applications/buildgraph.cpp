// Sorts build targets by their dependencies, schedules them on workers, and rebuilds after edits.
#include <algorithm>
#include <cstdio>
#include <set>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

constexpr long target_count = 3000, worker_count = 8;
template <class T>
using ByName = std::unordered_map<std::string, T>;
struct Target {
  std::vector<std::string> deps;
  long cost, source;
};
struct Artifact {
  long input = -1, output = 0;
};

long next_seed(long& seed) {
  return seed = seed * 48271 % 2147483647;
}
std::string target_name(long n) {
  return "lib" + std::to_string(n % 37) + "/unit" + std::to_string(n);
}

ByName<Target> make_targets() {
  long seed = 47;
  ByName<Target> targets;
  for (long n = 0; n < target_count; n++) {
    std::vector<std::string> deps;
    for (long i = 0; i < std::min(n, n % 5); i++) {
      std::string dep = target_name(n - 1 - next_seed(seed) % std::min(n, 300L));
      if (std::ranges::find(deps, dep) == deps.end()) {
        deps.push_back(dep);
      }
    }
    next_seed(seed);
    targets[target_name(n)] = {std::move(deps), 1 + seed % 50, seed};
  }
  return targets;
}

std::vector<std::string> topological_order(const ByName<Target>& targets) {
  ByName<std::vector<std::string>> users;
  ByName<long> waiting;
  std::set<std::string> ready;
  for (auto& [name, target] : targets) {
    waiting[name] = target.deps.size();
    if (target.deps.empty()) {
      ready.insert(name);
    }
    for (auto& dep : target.deps) {
      users[dep].push_back(name);
    }
  }
  std::vector<std::string> order;
  while (!ready.empty()) {
    order.push_back(*ready.begin());
    ready.erase(ready.begin());
    for (auto& user : users[order.back()]) {
      if (--waiting[user] == 0) {
        ready.insert(user);
      }
    }
  }
  if (order.size() != targets.size()) {
    throw std::runtime_error("cycle");
  }
  return order;
}

struct Project {
  ByName<Target> targets = make_targets();
  std::vector<std::string> order = topological_order(targets);
  ByName<Artifact> cache;
  long built = 0, time = 0, seed = 53;

  void build() {
    std::set<std::pair<long, long>> workers;
    for (long worker = 0; worker < worker_count; worker++) {
      workers.emplace(0, worker);
    }
    ByName<long> finished;
    for (auto& name : order) {
      const Target& target = targets.at(name);
      long input = target.source;
      for (auto& dep : target.deps) {
        input = (input * 31 + cache.at(dep).output) % 1000000007;
      }
      Artifact& artifact = cache[name];
      if (artifact.input == input) {
        continue;
      }
      artifact = {input, input % 9973};
      auto [start, worker] = *workers.begin();
      workers.erase(workers.begin());
      for (auto& dep : target.deps) {
        if (auto found = finished.find(dep); found != finished.end()) {
          start = std::max(start, found->second);
        }
      }
      workers.emplace(start + target.cost, worker);
      finished[name] = start + target.cost;
    }
    built += finished.size();
    time += workers.rbegin()->first;
  }
  void edit() {
    next_seed(seed);
    targets.at(target_name(seed % target_count)).source = seed;
  }
};

int main(int, char** argv) {
  Project project;
  project.build();
  for (long i = 0, n = std::stol(argv[1]); i < n; i++) {
    project.edit();
    project.edit();
    project.build();
  }
  long outputs = 0;
  for (auto& [name, artifact] : project.cache) {
    outputs += artifact.output;
  }
  std::printf("buildgraph %ld %ld %ld\n", project.built, project.time, outputs);
}
