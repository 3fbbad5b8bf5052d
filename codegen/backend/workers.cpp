// Each thread takes the dearest part that is left, and has an LLVM context and machine of its own.
// None touches a Pavo value, since the collector knows only the main thread.
#include "codegen/backend/workers.h"

#include <llvm/ADT/Sequence.h>
#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/Support/Threading.h>

#include <atomic>
#include <pthread.h>

namespace pavo::codegen {
namespace {

// Some of LLVM's passes recurse over a function's blocks.
constexpr std::size_t kWorkerStackBytes = std::size_t{256} << 20;

class Queue {
public:
  Queue(llvm::ArrayRef<Part> parts, const Backend& backend, const ObjectCache& cache)
      : parts_(parts), backend_(backend), cache_(cache), objects_(parts.size()) {
    for (const std::size_t index : llvm::seq(parts.size())) {
      std::optional<std::string> found = cache.find(recipeOf(parts[index]));
      if (found) {
        objects_[index] = std::move(*found);
      } else {
        missing_.push_back(index);
      }
    }
    llvm::stable_sort(missing_, [&](std::size_t left, std::size_t right) {
      return std::tie(parts[left].isOptimised, parts[left].size) >
             std::tie(parts[right].isOptimised, parts[right].size);
    });
  }

  std::size_t missingCount() const { return missing_.size(); }

  void work() {
    std::optional<Backend> backends[2]; // by whether they optimise
    for (std::size_t taken = next_++; taken < missing_.size(); taken = next_++) {
      const Part& part = parts_[missing_[taken]];
      std::optional<Backend>& backend = backends[part.isOptimised ? 1 : 0];
      if (!backend) {
        backend.emplace(backend_.copy(part.isOptimised));
      }
      objects_[missing_[taken]] = compile(part, *backend);
    }
  }

  CompiledParts finish() { return {std::move(objects_), parts_.size() - missing_.size()}; }

private:
  std::string recipeOf(const Part& part) const { return backend_.describe() + part.bitcode; }

  std::string compile(const Part& part, const Backend& backend) const {
    llvm::LLVMContext context;
    context.setDiscardValueNames(true);
    const std::unique_ptr<llvm::Module> module =
        llvm::cantFail(llvm::parseBitcodeFile({part.bitcode, "part"}, context));
    backend.optimise(*module);
    std::string object = backend.emitObject(*module);
    cache_.keep(recipeOf(part), object);
    return object;
  }

  llvm::ArrayRef<Part> parts_;
  const Backend& backend_;
  const ObjectCache& cache_;
  std::vector<std::string> objects_;
  std::vector<std::size_t> missing_;
  std::atomic<std::size_t> next_ = 0;
};

// Nothing if the system allows no more threads, where `llvm::thread` would end the process.
std::optional<pthread_t> startWorker(Queue& queue) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kWorkerStackBytes);
  const auto work = [](void* shared) -> void* {
    static_cast<Queue*>(shared)->work();
    return nullptr;
  };
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, work, &queue);
  pthread_attr_destroy(&attributes);
  return failure == 0 ? std::optional(thread) : std::nullopt;
}

} // namespace

CompiledParts compileParts(llvm::ArrayRef<Part> parts, const Backend& backend, unsigned threads,
                           const ObjectCache& cache) {
  Queue queue(parts, backend, cache);
  const std::size_t wanted =
      threads != 0 ? threads : llvm::hardware_concurrency().compute_thread_count();
  std::vector<pthread_t> workers;
  while (workers.size() + 1 < std::min(wanted, queue.missingCount())) {
    const std::optional<pthread_t> worker = startWorker(queue);
    if (!worker) {
      break;
    }
    workers.push_back(*worker);
  }
  queue.work();
  for (const pthread_t worker : workers) {
    pthread_join(worker, nullptr);
  }
  return queue.finish();
}

} // namespace pavo::codegen
