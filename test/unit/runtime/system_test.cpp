// The heap and descriptors, under conditions that a Pavo program cannot set up for itself.
#include "runtime/memory/heap.h"
#include "runtime/system/reader.h"
#include "runtime/value/value.h"

#include <gc/gc.h>
#include <gtest/gtest.h>

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace pavo {
namespace {

TEST(Heap, KeepsWhatOnlyAnObjectsLastWordPointsInto) {
  GcVector<Word**> holders;
  for (Word i = 0; i < 5'000; ++i) {
    auto* data = static_cast<Word*>(allocate(2 * sizeof(Word), Contents::Data));
    data[0] = data[1] = i;
    holders.push_back(static_cast<Word**>(allocate(2 * sizeof(Word))));
    holders.back()[1] = data + 1;
    if (i % 500 == 0) {
      GC_gcollect(); // with both free lists partly used
    }
  }
  for (Word i = 0; i < holders.size(); ++i) {
    ASSERT_EQ(holders[i][0], nullptr);
    ASSERT_EQ(holders[i][1][-1], i);
    ASSERT_EQ(holders[i][1][0], i);
  }
}

TEST(Descriptor, RidesOutShortCountsOnANonBlockingPipe) {
  std::string sent;
  for (int i = 0; i < 200'000; ++i) {
    sent += std::to_string(i);
  }
  int ends[2];
  ASSERT_EQ(pipe2(ends, O_NONBLOCK), 0);
  const pid_t writer = fork();
  if (writer == 0) {
    _exit(os::writeAll(ends[1], sent));
  }
  close(ends[1]);
  const auto [received, failure] = io::Reader(ends[0]).readRest();
  EXPECT_EQ(failure, 0);
  close(ends[0]);
  EXPECT_TRUE(received == sent);
  int status = -1;
  waitpid(writer, &status, 0);
  EXPECT_EQ(status, 0);
}

} // namespace
} // namespace pavo
