set(PAVO_TRIPLE riscv64-linux-gnu)
include("${CMAKE_CURRENT_LIST_DIR}/../DebianCross.cmake")
