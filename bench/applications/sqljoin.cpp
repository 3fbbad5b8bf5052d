// Answers sales queries over tables of records, by filtering, joining, grouping and ordering rows.
#include <algorithm>
#include <cstdio>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

const std::vector<std::string> regions{"north", "south", "east", "west", "centre", "islands"};
const std::vector<std::string> categories{"books", "games", "garden", "music",
                                          "tools", "toys",  "food",   "sport"};
constexpr long product_count = 500;

struct Customer {
  long id;
  std::string name, region;
  bool vip;
};
struct Product {
  long id;
  std::string category;
  long price;
};
struct Order {
  long id, customer, product, quantity, month;
};
struct Sale {
  Order order;
  Customer customer;
  Product product;
};
using Key = std::pair<std::string, std::string>;
struct Summary {
  Key key;
  long count, revenue, products;
};

auto make_table(long n, long seed, auto make_row) {
  std::vector<decltype(make_row(0, 0, 0))> rows;
  for (long id = 0; id < n; id++) {
    long a = seed * 48271 % 2147483647;
    seed = a * 48271 % 2147483647;
    rows.push_back(make_row(id, a, seed));
  }
  return rows;
}

template <class Left, class Right>
std::vector<Sale> join(const std::vector<Left>& left, const std::vector<Right>& right, auto key,
                       auto merge) {
  std::unordered_map<long, std::vector<const Right*>> index;
  for (const Right& row : right) {
    index[row.id].push_back(&row);
  }
  std::vector<Sale> rows;
  for (const Left& row : left) {
    if (auto found = index.find(key(row)); found != index.end()) {
      for (const Right* match : found->second) {
        rows.push_back(merge(row, *match));
      }
    }
  }
  return rows;
}

std::vector<Summary> summarise(const std::vector<Sale>& rows, auto key_of) {
  std::map<Key, std::vector<const Sale*>> groups;
  for (const Sale& row : rows) {
    groups[key_of(row)].push_back(&row);
  }
  std::vector<Summary> summaries;
  for (auto& [key, group] : groups) {
    long revenue = 0;
    std::set<long> products;
    for (const Sale* sale : group) {
      revenue += sale->product.price * sale->order.quantity;
      products.insert(sale->product.id);
    }
    summaries.push_back({key, std::ssize(group), revenue, std::ssize(products)});
  }
  std::ranges::stable_sort(summaries, std::greater{}, &Summary::revenue);
  return summaries;
}

std::string format_row(const Summary& s) {
  return s.key.first + '|' + s.key.second + '|' + std::to_string(s.count) + '|' +
         std::to_string(s.revenue) + '|' + std::to_string(s.products);
}

int main(int, char** argv) {
  long n = std::stol(argv[1]), customer_count = 1 + n / 20, checksum = 0;
  auto customers = make_table(customer_count, 67, [](long id, long a, long b) {
    return Customer{id, "customer" + std::to_string(id), regions[a % 6], b % 5 == 0};
  });
  auto products = make_table(product_count, 71, [](long id, long a, long b) {
    return Product{id, categories[a % 8], 99 + b % 9000};
  });
  auto orders = make_table(n, 73, [&](long id, long a, long b) {
    return Order{id, a % customer_count, b % product_count, 1 + b / 500 % 9, 1 + a / 1000 % 12};
  });
  std::vector<std::string> lines;
  for (long quarter = 0; quarter < 4; quarter++) {
    std::vector<Order> chosen;
    for (const Order& order : orders) {
      if ((order.month - 1) / 3 == quarter) {
        chosen.push_back(order);
      }
    }
    auto rows = join(
        chosen, customers, [](auto& o) { return o.customer; },
        [](auto& o, auto& c) { return Sale{o, c, {}}; });
    rows = join(
        rows, products, [](auto& s) { return s.order.product; },
        [](auto& s, auto& p) { return Sale{s.order, s.customer, p}; });
    auto totals =
        summarise(rows, [](auto& s) { return Key{s.customer.region, s.product.category}; });
    std::erase_if(rows, [](auto& s) { return !s.customer.vip; });
    auto best = summarise(rows, [](auto& s) { return Key{s.customer.region, s.customer.name}; });
    std::erase_if(best, [](auto& s) { return s.count < 3; });
    if (best.size() > 100) {
      best.resize(100);
    }
    for (auto& row : totals) {
      lines.push_back(format_row(row));
    }
    for (auto& row : best) {
      lines.push_back(format_row(row));
    }
  }
  for (auto& line : lines) {
    for (char c : line) {
      checksum = (checksum * 31 + c) % 1000000007;
    }
  }
  std::printf("sqljoin %zu %ld\n", lines.size(), checksum);
}
