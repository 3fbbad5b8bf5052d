// A task scheduler after Richards: an idler, a worker, two handlers and two devices pass packets.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

enum { idler, worker, handler_a, handler_b, device_a, device_b };
enum class Kind { device, work };

struct Packet {
  int id;
  Kind kind;
  int datum = 0;
  std::array<int, 4> data{};
};

struct World;
struct Task {
  bool held = false, waiting = true;
  std::deque<Packet> queue;
  virtual ~Task() = default;
  virtual void run(World&, std::optional<Packet>) = 0;
};

struct World {
  std::vector<std::unique_ptr<Task>> tasks;
  int current = device_b;
  long holds = 0, queued = 0, sum = 0;

  void suspend() { tasks[current]->waiting = true; }
  void hold() {
    tasks[current--]->held = true;
    holds++;
  }
  void release(int id) {
    tasks[id]->held = false;
    current = std::max(current, id);
  }
  void send(Packet packet) {
    int target = packet.id;
    packet.id = current;
    tasks[target]->queue.push_back(packet);
    queued++;
    current = std::max(current, target);
  }
  void schedule() {
    while (current >= 0) {
      Task& task = *tasks[current];
      if (task.held || (task.waiting && task.queue.empty())) {
        current--;
        continue;
      }
      std::optional<Packet> packet;
      if (task.waiting) {
        packet = task.queue.front();
        task.queue.pop_front();
        task.waiting = false;
      }
      task.run(*this, packet);
    }
  }
};

struct Idle : Task {
  long count, bits = 1;
  explicit Idle(long count) : count(count) { waiting = false; }
  void run(World& world, std::optional<Packet>) override {
    if (--count == 0) {
      return world.hold();
    }
    bool even = bits % 2 == 0;
    bits = even ? bits / 2 : (bits / 2) ^ 0xd008;
    world.release(even ? device_a : device_b);
  }
};

struct Worker : Task {
  int target = handler_a, counter = 0;
  Worker() { queue.assign(2, Packet{worker, Kind::work}); }
  void run(World& world, std::optional<Packet> packet) override {
    if (!packet) {
      return world.suspend();
    }
    target = target == handler_a ? handler_b : handler_a;
    packet->id = target;
    packet->datum = 0;
    for (int i = 0; i < 4; i++) {
      packet->data[i] = 1 + (counter + i) % 26;
    }
    counter = (counter + 4) % 26;
    world.send(*packet);
  }
};

struct Handler : Task {
  std::deque<Packet> work, devices;
  explicit Handler(int device) { queue.assign(3, Packet{device, Kind::device}); }
  void run(World& world, std::optional<Packet> packet) override {
    if (packet) {
      (packet->kind == Kind::work ? work : devices).push_back(*packet);
    }
    if (!work.empty() && work.front().datum >= 4) {
      world.send(work.front());
      work.pop_front();
    } else if (!work.empty() && !devices.empty()) {
      Packet& job = work.front();
      devices.front().datum = job.data[job.datum++];
      world.send(devices.front());
      devices.pop_front();
    } else {
      world.suspend();
    }
  }
};

struct Device : Task {
  std::optional<Packet> pending;
  void run(World& world, std::optional<Packet> packet) override {
    if (packet) {
      pending = packet;
      world.sum += packet->datum;
      world.hold();
    } else if (pending) {
      world.send(*pending);
      pending.reset();
    } else {
      world.suspend();
    }
  }
};

int main(int, char** argv) {
  World world;
  world.tasks.push_back(std::make_unique<Idle>(std::atol(argv[1])));
  world.tasks.push_back(std::make_unique<Worker>());
  world.tasks.push_back(std::make_unique<Handler>(device_a));
  world.tasks.push_back(std::make_unique<Handler>(device_b));
  world.tasks.push_back(std::make_unique<Device>());
  world.tasks.push_back(std::make_unique<Device>());
  world.schedule();
  std::printf("richards %ld %ld %ld\n", world.queued, world.holds, world.sum);
}
