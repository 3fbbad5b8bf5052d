// Applies deposits, withdrawals and transfers to accounts. A refused one throws, with no effect.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

constexpr long account_count = 2000;

enum Kind { Deposit, Withdraw, Transfer };
enum Reason { Unknown, Frozen, Funds };
struct Refused {
  Reason reason;
  std::string account;
};
struct Transaction {
  Kind kind;
  std::string from, to;
  long amount;
};
struct Account {
  long balance;
  bool frozen;
  long overdraft;
  std::vector<long> history;
};

std::string account_name(long n) {
  return "AC" + std::to_string(10000 + n);
}

Transaction make_transaction(long& seed) {
  auto next = [&] { return seed = seed * 48271 % 2147483647; };
  long a = next(), b = next(), c = next(), amount = 1 + b % 3000;
  std::string from = account_name(a % (account_count + 4));
  if (c % 4 == 0) {
    return {Deposit, "", from, amount + 200};
  }
  if (c % 4 == 1) {
    return {Withdraw, from, "", amount};
  }
  return {Transfer, from, account_name(c / 4 % account_count), amount};
}

struct Bank {
  std::unordered_map<std::string, Account> accounts;
  long fees = 0;
  std::map<Reason, long> refused;

  Account& check(const std::string& name, long amount) {
    auto found = accounts.find(name);
    if (found == accounts.end()) {
      throw Refused{Unknown, name};
    }
    Account& account = found->second;
    if (account.frozen) {
      throw Refused{Frozen, name};
    }
    if (account.balance + amount < -account.overdraft) {
      throw Refused{Funds, name};
    }
    return account;
  }
  static void post(Account& account, long amount) {
    account.balance += amount;
    account.history.push_back(amount);
  }
  void execute(const Transaction& t) {
    if (t.kind == Deposit) {
      return post(check(t.to, t.amount), t.amount);
    }
    if (t.kind == Withdraw) {
      return post(check(t.from, -t.amount), -t.amount);
    }
    long fee = 1 + t.amount / 200;
    Account& from = check(t.from, -(t.amount + fee));
    Account& to = check(t.to, t.amount);
    post(from, -(t.amount + fee));
    post(to, t.amount);
    fees += fee;
  }
  void close_month() {
    for (auto& [name, account] : accounts) {
      long turnover = 0;
      for (long amount : account.history) {
        turnover += std::abs(amount);
      }
      if (account.balance > 0) {
        account.balance += account.balance / 500 + turnover / 5000;
      }
      account.history.clear();
    }
  }
};

int main(int, char** argv) {
  Bank bank;
  for (long n = 0; n < account_count; n++) {
    bank.accounts[account_name(n)] = {20000, n % 400 == 399, n % 3 * 2500, {}};
  }
  long seed = 41, total = 0;
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    try {
      bank.execute(make_transaction(seed));
    } catch (const Refused& error) {
      bank.refused[error.reason]++;
    }
    if (i % 20000 == 19999) {
      bank.close_month();
    }
  }
  for (auto& [name, account] : bank.accounts) {
    total += account.balance;
  }
  std::printf("bank %ld %ld %ld %ld %ld\n", total, bank.fees, bank.refused[Unknown],
              bank.refused[Frozen], bank.refused[Funds]);
}
