// Generates terms of a small functional language, and infers their types by unification.
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

struct Term {
  enum Kind { Literal, Variable, Lambda, Call, Couple, Choice } kind;
  std::string name;
  std::unique_ptr<Term> left, right;
};
using TermPointer = std::unique_ptr<Term>;

TermPointer term(Term::Kind kind, std::string name = "", TermPointer left = {},
                 TermPointer right = {}) {
  return TermPointer(new Term{kind, std::move(name), std::move(left), std::move(right)});
}

struct Generator {
  long seed = 23;
  std::vector<std::string> names;

  TermPointer lambda(int depth) {
    std::string name = "v" + std::to_string(names.size());
    names.push_back(name);
    TermPointer body = generate(depth);
    names.pop_back();
    return term(Term::Lambda, name, std::move(body));
  }
  TermPointer generate(int depth) {
    seed = seed * 48271 % 2147483647;
    if (depth == 0) {
      return seed % 5 == 0 ? term(Term::Literal)
                           : term(Term::Variable, names[seed / 5 % names.size()]);
    }
    long choice = seed % 6;
    if (choice == 0) {
      return lambda(depth - 1);
    }
    TermPointer left = choice > 3 ? lambda(depth - 1) : generate(depth - 1);
    Term::Kind kind = choice == 2 ? Term::Choice : choice == 3 ? Term::Couple : Term::Call;
    return term(kind, "", std::move(left), generate(depth - 1));
  }
};

struct Type {
  enum Kind { Number, Unknown, Arrow, Product } kind;
  Type *left = nullptr, *right = nullptr, *binding = nullptr;
  int id = 0;
};

Type* resolve(Type* t) {
  while (t->binding) {
    t = t->binding;
  }
  return t;
}

bool occurs(Type* unknown, Type* t) {
  t = resolve(t);
  return t == unknown || (t->left && (occurs(unknown, t->left) || occurs(unknown, t->right)));
}

std::string show(Type* t) {
  t = resolve(t);
  if (t->kind == Type::Number) {
    return "int";
  }
  if (t->kind == Type::Unknown) {
    return "t" + std::to_string(t->id);
  }
  return "(" + show(t->left) + (t->kind == Type::Arrow ? " -> " : " * ") + show(t->right) + ")";
}

struct Solver {
  std::deque<Type> types;
  std::map<std::string, Type*> env;
  int next_id = 0, errors = 0;

  Type* make(Type type) { return &types.emplace_back(type); }
  Type* fresh() { return make({.kind = Type::Unknown, .id = next_id++}); }
  void unify(Type* a, Type* b) {
    a = resolve(a);
    b = resolve(b);
    if (a == b) {
      return;
    }
    if (b->kind == Type::Unknown && a->kind != Type::Unknown) {
      std::swap(a, b);
    }
    if (a->kind == Type::Unknown ? occurs(a, b) : a->kind != b->kind) {
      errors++;
    } else if (a->kind == Type::Unknown) {
      a->binding = b;
    } else if (a->left) {
      unify(a->left, b->left);
      unify(a->right, b->right);
    }
  }
  Type* infer(const Term& e) {
    if (e.kind == Term::Literal) {
      return make({Type::Number});
    }
    if (e.kind == Term::Variable) {
      return env.at(e.name);
    }
    if (e.kind == Term::Lambda) {
      Type* from = env[e.name] = fresh();
      Type* to = infer(*e.left);
      env.erase(e.name);
      return make({Type::Arrow, from, to});
    }
    Type *a = infer(*e.left), *b = infer(*e.right);
    if (e.kind == Term::Couple) {
      return make({Type::Product, a, b});
    }
    if (e.kind == Term::Choice) {
      unify(a, b);
      return a;
    }
    Type* to = fresh();
    unify(a, make({Type::Arrow, b, to}));
    return to;
  }
};

int main(int, char** argv) {
  Generator generator;
  long errors = 0, checksum = 0;
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    Solver solver;
    Type* type = solver.infer(*generator.lambda(6));
    errors += solver.errors;
    for (char c : show(type)) {
      checksum = (checksum * 31 + c) % 1000000007;
    }
  }
  std::printf("inference %ld %ld\n", errors, checksum);
}
