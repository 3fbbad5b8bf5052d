// Matches limit orders and cancellations by price and time, and ranks traders by what they own.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

enum Side { Buy, Sell };
struct Order {
  long id;
  std::string trader;
  long quantity;
};
struct Account {
  long shares = 0, cash = 0;
  long wealth() const { return cash + 1000 * shares; }
};

struct Market {
  std::map<long, std::deque<Order>> levels[2];
  std::unordered_map<long, std::pair<Side, long>> places;
  std::unordered_map<std::string, Account> accounts;
  long volume = 0;

  void credit(const std::string& trader, long shares, long price) {
    Account& account = accounts[trader];
    account.shares += shares;
    account.cash -= shares * price;
  }

  void submit(Side side, long limit, Order incoming) {
    auto& offers = levels[side == Buy ? Sell : Buy];
    while (incoming.quantity > 0 && !offers.empty()) {
      auto best = side == Buy ? offers.begin() : std::prev(offers.end());
      auto& [price, queue] = *best;
      if (side == Buy ? price > limit : price < limit) {
        break;
      }
      Order& oldest = queue.front();
      long quantity = std::min(incoming.quantity, oldest.quantity);
      volume += quantity;
      credit(side == Buy ? incoming.trader : oldest.trader, quantity, price);
      credit(side == Buy ? oldest.trader : incoming.trader, -quantity, price);
      incoming.quantity -= quantity;
      oldest.quantity -= quantity;
      if (oldest.quantity == 0) {
        places.erase(oldest.id);
        queue.pop_front();
      }
      if (queue.empty()) {
        offers.erase(best);
      }
    }
    if (incoming.quantity > 0) {
      places[incoming.id] = {side, limit};
      levels[side][limit].push_back(std::move(incoming));
    }
  }

  void cancel(long id) {
    auto place = places.find(id);
    if (place == places.end()) {
      return;
    }
    auto [side, price] = place->second;
    places.erase(place);
    std::deque<Order>& queue = levels[side][price];
    std::erase_if(queue, [id](const Order& order) { return order.id == id; });
    if (queue.empty()) {
      levels[side].erase(price);
    }
  }
};

int main(int, char** argv) {
  std::vector<std::string> traders;
  for (int i = 0; i < 200; i++) {
    traders.push_back("trader-" + std::to_string(i));
  }
  Market market;
  for (long id = 0, n = std::atol(argv[1]), seed = 23; id < n; id++) {
    long a = seed * 48271 % 2147483647;
    seed = a * 48271 % 2147483647;
    Side side = a % 2 == 0 ? Buy : Sell;
    long limit = (side == Buy ? 970 : 991) + a / 2 % 40;
    market.submit(side, limit, {id, traders[seed % traders.size()], 1 + seed / 200 % 50});
    market.cancel(id - 1000);
  }
  std::vector<std::pair<std::string, Account>> rows(market.accounts.begin(), market.accounts.end());
  std::sort(rows.begin(), rows.end(), [](auto& a, auto& b) {
    return a.second.wealth() != b.second.wealth() ? a.second.wealth() > b.second.wealth()
                                                  : a.first < b.first;
  });
  rows.resize(std::min<size_t>(rows.size(), 3));
  std::printf("orderbook %ld %zu", market.volume, market.places.size());
  for (auto& [trader, account] : rows) {
    std::printf(" %s:%ld", trader.c_str(), account.wealth());
  }
  std::printf("\n");
}
