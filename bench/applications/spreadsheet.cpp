// Types numbers and formulas into a spreadsheet, and recalculates the cells that depend on each.
#include <cstdio>
#include <cstdlib>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

constexpr int column_count = 12, row_count = 200;

using Place = std::pair<int, int>;
struct Hash {
  size_t operator()(const Place& p) const { return p.first * 1000003 + p.second; }
};

enum Kind { Number, Sum, Product };
struct Formula {
  Kind kind = Number;
  long number = 0;
  std::vector<Place> inputs;
};

std::string cell_name(int column, int row) {
  return char('A' + column) + std::to_string(row + 1);
}

Place parse_cell(const std::string& name) {
  return {name[0] - 'A', std::stoi(name.substr(1)) - 1};
}

Formula parse_formula(const std::string& source) {
  if (source.starts_with("=SUM(")) {
    size_t colon = source.find(':');
    auto [column, top] = parse_cell(source.substr(5, colon - 5));
    int bottom = parse_cell(source.substr(colon + 1)).second;
    Formula formula{Sum};
    for (int row = top; row <= bottom; row++) {
      formula.inputs.push_back({column, row});
    }
    return formula;
  }
  if (source.starts_with('=')) {
    size_t star = source.find('*');
    return {
        Product, 0, {parse_cell(source.substr(1, star - 1)), parse_cell(source.substr(star + 1))}};
  }
  return {Number, std::stol(source)};
}

struct Sheet {
  std::unordered_map<Place, Formula, Hash> formulas;
  std::unordered_map<Place, long, Hash> values;
  std::unordered_map<Place, std::set<Place>, Hash> readers;
  long evaluations = 0;

  long evaluate(const Formula& formula) {
    if (formula.kind == Number) {
      return formula.number;
    }
    long result = formula.kind == Sum ? 0 : 1;
    for (Place input : formula.inputs) {
      result = formula.kind == Sum ? result + values[input] : result * values[input];
    }
    return result % 10007;
  }

  // A formula reads only columns to its left, so the least stale cell is ready.
  void recalculate(std::set<Place> stale) {
    while (!stale.empty()) {
      Place place = stale.extract(stale.begin()).value();
      long value = evaluate(formulas.at(place));
      evaluations++;
      if (long& stored = values[place]; stored != value) {
        stored = value;
        const std::set<Place>& affected = readers[place];
        stale.insert(affected.begin(), affected.end());
      }
    }
  }

  void enter(const std::string& name, const std::string& source) {
    Place place = parse_cell(name);
    Formula& formula = formulas[place];
    for (Place input : formula.inputs) {
      readers[input].erase(place);
    }
    formula = parse_formula(source);
    for (Place input : formula.inputs) {
      readers[input].insert(place);
    }
    recalculate({place});
  }
};

std::string make_source(int column, long seed) {
  int row = seed / 4 % (row_count - 5);
  if (column == 0 || seed % 4 == 0) {
    return std::to_string(seed / 4 % 1000);
  }
  if (seed % 4 == 1) {
    return "=SUM(" + cell_name(column - 1, row) + ":" + cell_name(column - 1, row + 4) + ")";
  }
  return "=" + cell_name(column - 1, row) + "*" +
         cell_name(seed / 1000 % column, seed / 20000 % row_count);
}

int main(int, char** argv) {
  Sheet sheet;
  for (long i = 0, n = std::atol(argv[1]), seed = 29; i < n; i++) {
    long a = seed * 48271 % 2147483647;
    seed = a * 48271 % 2147483647;
    int column = a % column_count;
    sheet.enter(cell_name(column, a / 12 % row_count), make_source(column, seed));
  }
  long checksum = 0;
  for (auto& [place, value] : sheet.values) {
    checksum += (place.first + 1) * (place.second + 1) * value;
  }
  std::printf("spreadsheet %zu %ld %ld\n", sheet.formulas.size(), sheet.evaluations, checksum);
}
