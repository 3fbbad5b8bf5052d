set(PAVO_TRIPLE x86_64-linux-gnu)
include("${CMAKE_CURRENT_LIST_DIR}/../DebianCross.cmake")
