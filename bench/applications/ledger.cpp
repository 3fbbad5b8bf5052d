// Books deliveries, transfers and sales of stock in warehouses, oldest lot first, and ranks
// products.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

constexpr int warehouse_count = 8;

struct Lot {
  long quantity, unit_cost;
};
struct Account {
  long sold = 0, revenue = 0, cost = 0;
  long profit() const { return revenue - cost; }
};
enum Kind { Deliver, Transfer, Sell };
struct Order {
  Kind kind;
  std::string product;
  long warehouse, quantity, price;
};

using Place = std::pair<long, std::string>;
struct Hash {
  size_t operator()(const Place& p) const {
    return std::hash<std::string>()(p.second) * 31 + p.first;
  }
};

long worth(const auto& lots) {
  long total = 0;
  for (const Lot& lot : lots) {
    total += lot.quantity * lot.unit_cost;
  }
  return total;
}

std::vector<Lot> withdraw(std::deque<Lot>& lots, long wanted) {
  std::vector<Lot> taken;
  while (wanted > 0) {
    Lot& oldest = lots.front();
    long quantity = std::min(wanted, oldest.quantity);
    taken.push_back({quantity, oldest.unit_cost});
    wanted -= quantity;
    oldest.quantity -= quantity;
    if (oldest.quantity == 0) {
      lots.pop_front();
    }
  }
  return taken;
}

struct Ledger {
  std::unordered_map<Place, std::deque<Lot>, Hash> stock;
  std::unordered_map<std::string, Account> accounts;
  long cash = 0, refused = 0;

  void book(const Order& order) {
    auto& [kind, product, warehouse, quantity, price] = order;
    std::deque<Lot>& lots = stock[{warehouse, product}];
    if (kind == Deliver) {
      lots.push_back({quantity, price});
      cash -= quantity * price;
      return;
    }
    long available = 0;
    for (const Lot& lot : lots) {
      available += lot.quantity;
    }
    if (available < quantity) {
      refused++;
      return;
    }
    std::vector<Lot> taken = withdraw(lots, quantity);
    if (kind == Transfer) {
      std::deque<Lot>& target = stock[{(warehouse + 1) % warehouse_count, product}];
      target.insert(target.end(), taken.begin(), taken.end());
    } else {
      long revenue = quantity * (price + 30);
      Account& account = accounts[product];
      account.sold += quantity;
      account.revenue += revenue;
      account.cost += worth(taken);
      cash += revenue;
    }
  }
};

int main(int, char** argv) {
  constexpr Kind kinds[] = {Deliver, Deliver, Transfer, Sell, Sell, Sell};
  std::vector<std::string> products;
  for (int i = 0; i < 500; i++) {
    products.push_back("SKU-" + std::to_string(1000 + i));
  }
  Ledger ledger;
  for (long i = 0, n = std::atol(argv[1]), b = 17; i < n; i++) {
    long a = b * 48271 % 2147483647;
    b = a * 48271 % 2147483647;
    ledger.book({kinds[a % 6], products[a / 6 % products.size()], b % warehouse_count,
                 1 + b / 8 % 20, 100 + b / 160 % 50});
  }
  long stock_worth = 0;
  for (auto& [place, lots] : ledger.stock) {
    stock_worth += worth(lots);
  }
  std::vector<std::pair<std::string, Account>> rows(ledger.accounts.begin(), ledger.accounts.end());
  std::sort(rows.begin(), rows.end(), [](auto& a, auto& b) {
    return a.second.profit() != b.second.profit() ? a.second.profit() > b.second.profit()
                                                  : a.first < b.first;
  });
  rows.resize(std::min<size_t>(rows.size(), 3));
  std::printf("ledger %ld %ld %ld", ledger.cash, ledger.refused, stock_worth);
  for (auto& [product, account] : rows) {
    std::printf(" %s:%ld:%ld", product.c_str(), account.sold, account.profit());
  }
  std::printf("\n");
}
