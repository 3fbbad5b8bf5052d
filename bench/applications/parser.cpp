// Generates expressions, tokenizes them, parses them by recursive descent and evaluates the trees.
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

constexpr long modulus = 1000003;
const std::string names[] = {"x", "y", "alpha", "beta"};

std::string generate(int depth, long& seed) {
  seed = seed * 48271 % 2147483647;
  long choice = seed % 8;
  if (depth == 0) {
    return choice < 4 ? names[choice] : std::to_string(seed % 1000);
  }
  std::string left = generate(depth - 1, seed), right = generate(depth - 1, seed);
  switch (choice) {
  case 0:
    return "(" + left + " + " + right + ")";
  case 1:
    return "(" + left + " - " + right + ")";
  case 2:
    return left + " * " + right;
  case 3:
    return "-(" + left + ") * " + right;
  case 4:
    return "(let x = " + left + " in " + right + ")";
  case 5:
    return left + " - " + right;
  default:
    return left + " + " + right;
  }
}

struct Token {
  enum Type { Number, Name, Symbol, Let, In, End } type;
  long value = 0;
  std::string name = {};
};

std::vector<Token> tokenize(const std::string& source) {
  std::vector<Token> tokens;
  for (size_t i = 0; i < source.size();) {
    size_t start = i;
    if (source[i] == ' ') {
      i++;
    } else if (std::isdigit(source[i])) {
      while (std::isdigit(source[i])) {
        i++;
      }
      tokens.push_back({Token::Number, std::stol(source.substr(start, i - start))});
    } else if (std::islower(source[i])) {
      while (std::islower(source[i])) {
        i++;
      }
      std::string word = source.substr(start, i - start);
      if (word == "let") {
        tokens.push_back({Token::Let});
      } else if (word == "in") {
        tokens.push_back({Token::In});
      } else {
        tokens.push_back({Token::Name, 0, std::move(word)});
      }
    } else {
      tokens.push_back({Token::Symbol, source[i++]});
    }
  }
  tokens.push_back({Token::End});
  return tokens;
}

struct Node {
  enum Type { Number, Variable, Negate, Add, Sub, Mul, Let } type;
  std::unique_ptr<Node> left = {}, right = {};
  long value = 0;
  std::string name = {};
};
using Tree = std::unique_ptr<Node>;

struct Parser {
  const std::vector<Token>& tokens;
  size_t pos = 0;

  bool accept(Token::Type type, long value = 0) {
    bool found = tokens[pos].type == type && tokens[pos].value == value;
    pos += found;
    return found;
  }
  void expect(Token::Type type, long value = 0) {
    if (!accept(type, value)) {
      throw std::runtime_error("syntax");
    }
  }
  Tree sum() {
    Tree left = product();
    for (;;) {
      if (accept(Token::Symbol, '+')) {
        left = Tree(new Node{Node::Add, std::move(left), product()});
      } else if (accept(Token::Symbol, '-')) {
        left = Tree(new Node{Node::Sub, std::move(left), product()});
      } else {
        return left;
      }
    }
  }
  Tree product() {
    Tree left = atom();
    while (accept(Token::Symbol, '*')) {
      left = Tree(new Node{Node::Mul, std::move(left), atom()});
    }
    return left;
  }
  Tree atom() {
    if (accept(Token::Symbol, '-')) {
      return Tree(new Node{Node::Negate, atom()});
    }
    if (accept(Token::Symbol, '(')) {
      Tree node = sum();
      expect(Token::Symbol, ')');
      return node;
    }
    const Token& token = tokens[pos++];
    if (token.type == Token::Number) {
      return Tree(new Node{.type = Node::Number, .value = token.value});
    }
    if (token.type == Token::Name) {
      return Tree(new Node{.type = Node::Variable, .name = token.name});
    }
    if (token.type != Token::Let) {
      throw std::runtime_error("syntax");
    }
    const std::string& name = tokens[pos++].name;
    expect(Token::Symbol, '=');
    Tree value = sum();
    expect(Token::In);
    return Tree(new Node{Node::Let, std::move(value), sum(), 0, name});
  }
};

using Env = std::unordered_map<std::string, long>;

long evaluate(const Node& node, Env& env) {
  switch (node.type) {
  case Node::Number:
    return node.value;
  case Node::Variable:
    return env.at(node.name);
  case Node::Negate:
    return (modulus - evaluate(*node.left, env)) % modulus;
  case Node::Add:
    return (evaluate(*node.left, env) + evaluate(*node.right, env)) % modulus;
  case Node::Sub:
    return (evaluate(*node.left, env) - evaluate(*node.right, env) + modulus) % modulus;
  case Node::Mul:
    return evaluate(*node.left, env) * evaluate(*node.right, env) % modulus;
  case Node::Let: {
    long value = evaluate(*node.left, env);
    long& slot = env[node.name];
    long outer = std::exchange(slot, value);
    long result = evaluate(*node.right, env);
    slot = outer;
    return result;
  }
  }
  return 0;
}

int main(int, char** argv) {
  long seed = 7, token_count = 0, checksum = 0;
  for (int i = 0, n = std::atoi(argv[1]); i < n; i++) {
    std::vector<Token> tokens = tokenize(generate(7, seed));
    Tree tree = Parser{tokens}.sum();
    token_count += tokens.size();
    for (long x = 0; x < 10; x++) {
      Env env{{"x", x}, {"y", 2}, {"alpha", 3}, {"beta", 5}};
      checksum = (checksum * 31 + evaluate(*tree, env)) % 1000000007;
    }
  }
  std::printf("parser %ld %ld\n", token_count, checksum);
}
