// Finds a minimum spanning forest of a random graph by Kruskal's method, and sizes its clusters.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <numeric>
#include <vector>

struct Edge {
  long from, to, weight;
};

std::vector<Edge> make_edges(long n) {
  long seed = 29;
  auto next = [&] { return seed = seed * 48271 % 2147483647; };
  std::vector<Edge> edges;
  for (long i = 0; i < n * 3; i++) {
    edges.push_back({next() % n, next() % n, next() % 100000});
  }
  return edges;
}

struct Sets {
  std::vector<long> parent, size;
  long count;

  explicit Sets(long n) : parent(n), size(n, 1), count(n) {
    std::iota(parent.begin(), parent.end(), 0);
  }
  long find(long x) { return parent[x] == x ? x : parent[x] = find(parent[x]); }
  bool unite(long x, long y) {
    long a = find(x), b = find(y);
    if (a == b) {
      return false;
    }
    if (size[a] < size[b]) {
      std::swap(a, b);
    }
    parent[b] = a;
    size[a] += size[b];
    count--;
    return true;
  }
};

std::map<long, long> cluster_sizes(long n, const std::vector<Edge>& forest, long limit) {
  Sets sets(n);
  for (const Edge& e : forest) {
    if (e.weight < limit) {
      sets.unite(e.from, e.to);
    }
  }
  std::map<long, long> sizes;
  for (long x = 0; x < n; x++) {
    if (sets.parent[x] == x) {
      sizes[sets.size[x]]++;
    }
  }
  return sizes;
}

int main(int, char** argv) {
  long n = std::atol(argv[1]), weight = 0;
  std::vector<Edge> edges = make_edges(n), forest;
  std::ranges::stable_sort(edges, {}, &Edge::weight);
  Sets sets(n);
  for (const Edge& e : edges) {
    if (sets.unite(e.from, e.to)) {
      forest.push_back(e);
    }
  }
  for (const Edge& e : forest) {
    weight += e.weight;
  }
  auto sizes = cluster_sizes(n, forest, 15000);
  std::printf("unionfind %ld %ld %zu %ld %ld\n", sets.count, weight, sizes.size(),
              sizes.rbegin()->first, sizes.contains(1) ? sizes.at(1) : 0);
}
