// Assembles a program that sums the lengths of Collatz sequences, and runs it on a stack machine.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <map>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

const char* const source = R"(
  next:   load 0; jump-if-zero done
          load 0; call length; load 1; add; store 1
          load 0; push 1000; mod; jump-if-zero report
  resume: load 0; push 1; sub; store 0; jump next
  report: load 1; print; jump resume
  done:   load 1; print; halt
  length: push 0; store 2
  again:  dup; push 1; sub; jump-if-zero leave
          call follow; load 2; push 1; add; store 2; jump again
  leave:  drop; load 2; return
  follow: dup; push 2; mod; jump-if-zero even
          push 3; mul; push 1; add; return
  even:   push 2; div; return)";

enum Op {
  Push,
  Dup,
  Drop,
  Add,
  Sub,
  Mul,
  Div,
  Mod,
  Load,
  Store,
  Jump,
  JumpIfZero,
  Call,
  Return,
  Print,
  Halt
};
const std::map<std::string, Op> ops = {
    {"push", Push}, {"dup", Dup},       {"drop", Drop},   {"add", Add},
    {"sub", Sub},   {"mul", Mul},       {"div", Div},     {"mod", Mod},
    {"load", Load}, {"store", Store},   {"jump", Jump},   {"jump-if-zero", JumpIfZero},
    {"call", Call}, {"return", Return}, {"print", Print}, {"halt", Halt}};

struct Instruction {
  Op op;
  long operand;
};

std::vector<Instruction> assemble(std::string text) {
  std::replace(text.begin(), text.end(), ';', '\n');
  std::map<std::string, long> labels;
  std::vector<std::pair<std::string, std::string>> statements;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string name, operand;
    if (!(words >> name)) {
      continue;
    }
    if (name.back() == ':') {
      labels[name.substr(0, name.size() - 1)] = statements.size();
      words >> name;
    }
    statements.emplace_back(name, words >> operand ? operand : "0");
  }
  std::vector<Instruction> code;
  for (auto& [name, operand] : statements) {
    code.push_back({ops.at(name), labels.contains(operand) ? labels[operand] : std::stol(operand)});
  }
  return code;
}

struct Machine {
  long pc = 0, steps = 0;
  std::vector<long> stack, calls, output, memory = std::vector<long>(16);

  long pop() {
    long value = stack.back();
    stack.pop_back();
    return value;
  }
  void binary(auto f) {
    long right = pop(), left = pop();
    stack.push_back(f(left, right));
  }
  void run(const std::vector<Instruction>& code) {
    for (;; steps++) {
      auto [op, operand] = code[pc++];
      switch (op) {
      case Push:
        stack.push_back(operand);
        break;
      case Dup:
        stack.push_back(stack.back());
        break;
      case Drop:
        pop();
        break;
      case Add:
        binary(std::plus());
        break;
      case Sub:
        binary(std::minus());
        break;
      case Mul:
        binary(std::multiplies());
        break;
      case Div:
        binary(std::divides());
        break;
      case Mod:
        binary(std::modulus());
        break;
      case Load:
        stack.push_back(memory[operand]);
        break;
      case Store:
        memory[operand] = pop();
        break;
      case Jump:
        pc = operand;
        break;
      case JumpIfZero:
        if (pop() == 0) {
          pc = operand;
        }
        break;
      case Call:
        calls.push_back(pc);
        pc = operand;
        break;
      case Return:
        pc = calls.back();
        calls.pop_back();
        break;
      case Print:
        output.push_back(pop());
        break;
      case Halt:
        return;
      }
    }
  }
};

int main(int, char** argv) {
  Machine vm;
  vm.memory[0] = std::atol(argv[1]);
  vm.run(assemble(source));
  std::printf("vm %ld %ld\n", vm.steps, std::reduce(vm.output.begin(), vm.output.end()));
}
