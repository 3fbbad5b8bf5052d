set(PAVO_TRIPLE s390x-linux-gnu)
include("${CMAKE_CURRENT_LIST_DIR}/../DebianCross.cmake")
