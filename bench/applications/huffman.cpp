// Compresses blocks of text with Huffman codes, packs the bits into bytes and decodes them again.
#include <cstdio>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

const std::string alphabet = " etaoinshrdlcumwfgypbvkjxqz.,;!?";
constexpr size_t block_size = 20000;

struct Node {
  char c;
  std::unique_ptr<Node> left, right;
};
using Table = std::unordered_map<char, std::vector<int>>;

std::string make_text(size_t length, long& seed) {
  std::string out;
  while (out.size() < length) {
    seed = seed * 48271 % 2147483647;
    out += alphabet[seed / 32 % (1 + seed % 32)];
  }
  return out;
}

std::unique_ptr<Node> build_tree(const std::string& message) {
  std::unordered_map<char, long> counts;
  for (char c : message) {
    counts[c]++;
  }
  std::map<std::pair<long, char>, std::unique_ptr<Node>> queue;
  for (auto [c, n] : counts) {
    queue[{n, c}] = std::make_unique<Node>(c);
  }
  while (queue.size() > 1) {
    auto a = queue.extract(queue.begin()), b = queue.extract(queue.begin());
    queue[{a.key().first + b.key().first, std::min(a.key().second, b.key().second)}] =
        std::make_unique<Node>('\0', std::move(a.mapped()), std::move(b.mapped()));
  }
  return std::move(queue.begin()->second);
}

void fill_table(const Node& node, std::vector<int> prefix, Table& table) {
  if (!node.left) {
    table[node.c] = prefix;
    return;
  }
  prefix.push_back(0);
  fill_table(*node.left, prefix, table);
  prefix.back() = 1;
  fill_table(*node.right, prefix, table);
}

struct Writer {
  std::vector<unsigned char> out;
  long byte = 0, bits = 0;
  void put(int bit) {
    byte = byte * 2 + bit;
    if (bits++ % 8 == 7) {
      out.push_back(byte);
      byte = 0;
    }
  }
};

std::string decode(const Node& tree, const std::vector<unsigned char>& data, long bits) {
  std::string out;
  const Node* node = &tree;
  for (long i = 0; i < bits; i++) {
    node = (data[i / 8] >> (7 - i % 8) & 1) ? node->right.get() : node->left.get();
    if (!node->left) {
      out += node->c;
      node = &tree;
    }
  }
  return out;
}

int main(int, char** argv) {
  long seed = 17, total_bits = 0, checksum = 0;
  for (long block = 0, n = std::stol(argv[1]); block < n; block++) {
    std::string message = make_text(block_size, seed);
    auto tree = build_tree(message);
    Table table;
    fill_table(*tree, {}, table);
    Writer writer;
    for (char c : message) {
      for (int bit : table.at(c)) {
        writer.put(bit);
      }
    }
    long bits = writer.bits;
    while (writer.bits % 8 != 0) {
      writer.put(0);
    }
    if (decode(*tree, writer.out, bits) != message) {
      throw std::runtime_error("corrupt");
    }
    total_bits += bits;
    for (int byte : writer.out) {
      checksum = (checksum * 31 + byte) % 1000000007;
    }
  }
  std::printf("huffman %ld %ld\n", total_bits, checksum);
}
