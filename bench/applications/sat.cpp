// Solves random 3-SAT problems by DPLL, with unit propagation and a most-frequent-literal rule.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <vector>

constexpr int variable_count = 50, clause_count = 213;
using Clause = std::vector<int>;

Clause make_clause(long& seed) {
  Clause clause;
  while (clause.size() < 3) {
    seed = seed * 48271 % 2147483647;
    int variable = 1 + seed / 2 % variable_count;
    if (std::ranges::none_of(clause, [&](int literal) { return std::abs(literal) == variable; })) {
      clause.push_back(seed % 2 == 0 ? variable : -variable);
    }
  }
  return clause;
}

struct Problem {
  std::vector<Clause> clauses;
  std::vector<int> trail;

  void assume(int literal) {
    std::erase_if(clauses,
                  [&](const Clause& c) { return std::ranges::find(c, literal) != c.end(); });
    for (Clause& clause : clauses) {
      std::erase(clause, -literal);
    }
    trail.push_back(literal);
  }
  int choose_literal() const {
    std::map<int, int> counts;
    for (const Clause& clause : clauses) {
      for (int literal : clause) {
        counts[literal] += clause.size() == 2 ? 2 : 1;
      }
    }
    return std::ranges::max_element(counts, {}, [](auto& entry) { return entry.second; })->first;
  }
};

struct Stats {
  long solved = 0, decisions = 0, units = 0, conflicts = 0;
};

bool solve(Problem& problem, Stats& stats) {
  while (!problem.clauses.empty()) {
    const Clause& shortest =
        *std::ranges::min_element(problem.clauses, {}, [](auto& c) { return c.size(); });
    if (shortest.empty()) {
      stats.conflicts++;
      return false;
    }
    if (shortest.size() == 1) {
      stats.units++;
      problem.assume(shortest[0]);
      continue;
    }
    int literal = problem.choose_literal();
    stats.decisions++;
    Problem branch = problem;
    branch.assume(literal);
    if (solve(branch, stats)) {
      problem = std::move(branch);
      return true;
    }
    problem.assume(-literal);
  }
  return true;
}

int main(int, char** argv) {
  long seed = 23, checksum = 0;
  Stats stats;
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    Problem problem;
    for (int j = 0; j < clause_count; j++) {
      problem.clauses.push_back(make_clause(seed));
    }
    if (!solve(problem, stats)) {
      continue;
    }
    stats.solved++;
    for (int literal : problem.trail) {
      checksum = (checksum * 131 + literal + variable_count) % 1000000007;
    }
  }
  std::printf("sat %ld %ld %ld %ld %ld\n", stats.solved, stats.decisions, stats.units,
              stats.conflicts, checksum);
}
