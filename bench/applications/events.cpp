// A discrete-event simulation of jobs that circulate among queueing stations.
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <queue>
#include <vector>

constexpr int station_count = 1000, job_count = 5000;

enum Kind { Arrive, Depart };
struct Event {
  long time;
  Kind kind;
  int job, station;
  bool operator>(const Event& o) const { return time != o.time ? time > o.time : job > o.job; }
};

struct Sim {
  long now = 0, seed = 13, served = 0;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events;
  std::vector<std::deque<int>> lines{station_count};

  long random(long limit) {
    seed = seed * 48271 % 2147483647;
    return seed % limit;
  }
  void schedule(Kind kind, int job, int station, long limit) {
    events.push({now + random(limit) + 1, kind, job, station});
  }
  void travel(int job) { schedule(Arrive, job, random(station_count), 500); }
  void step() {
    auto [time, kind, job, station] = events.top();
    events.pop();
    now = time;
    std::deque<int>& line = lines[station];
    if (kind == Arrive) {
      line.push_back(job);
      if (line.size() == 1) {
        schedule(Depart, job, station, 100);
      }
    } else {
      line.pop_front();
      served++;
      travel(job);
      if (!line.empty()) {
        schedule(Depart, line.front(), station, 100);
      }
    }
  }
};

int main(int, char** argv) {
  Sim sim;
  for (int job = 0; job < job_count; job++) {
    sim.travel(job);
  }
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    sim.step();
  }
  std::printf("events %ld %ld %ld\n", sim.now, sim.served, sim.seed);
}
