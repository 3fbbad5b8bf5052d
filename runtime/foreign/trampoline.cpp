#include "runtime/foreign/trampoline.h"

#include "runtime/memory/collector.h"
#include "runtime/system/ending.h"

#include <utility>

namespace pavo::foreign {
namespace {

using os::kTrampolineBytes;
using os::kTrampolineDistance;

static_assert(sizeof(Callback) == kTrampolineBytes);

// The trampolines of one mapping.
struct Bank {
  Word start;
  const Bank* earlier;
};

constinit const Bank* banks = nullptr;
constinit Callback* freeCallbacks = nullptr;

void addBank() {
  const auto [code, status] = os::mapTrampolines();
  if (status == ENOMEM) {
    outOfMemory();
  }
  if (status != 0) {
    fatal("this system forbids the executable memory that a callback needs");
  }
  addRoots(code + kTrampolineDistance, kTrampolineDistance);
  banks = gcNew<Bank>(reinterpret_cast<Word>(code), banks);
  for (Word offset = 0; offset < kTrampolineDistance; offset += kTrampolineBytes) {
    Callback& callback = callbackBehind(banks->start + offset);
    callback.trampoline.variable = os::locateInThreads(&pavo_entered_callback);
    returnTrampoline(callback);
  }
}

} // namespace

Callback& takeTrampoline() {
  if (freeCallbacks == nullptr) {
    addBank();
  }
  return *std::exchange(freeCallbacks, freeCallbacks->nextFree);
}

void returnTrampoline(Callback& callback) {
  callback.nextFree = std::exchange(freeCallbacks, &callback);
}

bool isTrampoline(Word address) {
  const Bank* bank = banks;
  while (bank != nullptr && address - bank->start >= kTrampolineDistance) {
    bank = bank->earlier;
  }
  return bank != nullptr && address % kTrampolineBytes == 0;
}

Word trampolineOf(const Callback& callback) {
  return reinterpret_cast<Word>(&callback) - kTrampolineDistance;
}

Callback& callbackBehind(Word trampoline) {
  return *reinterpret_cast<Callback*>(trampoline + kTrampolineDistance);
}

} // namespace pavo::foreign
