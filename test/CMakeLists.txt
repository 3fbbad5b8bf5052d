add_subdirectory(unit)

set(lit "${PROJECT_BINARY_DIR}/bin/pavo-lit" --succinct --verbose "${CMAKE_CURRENT_SOURCE_DIR}")
add_test(NAME lit COMMAND ${lit})
foreach(triple IN LISTS PAVO_FOREIGN_TARGETS)
  add_test(NAME lit/${triple} COMMAND ${lit} --param target=${triple})
endforeach()
add_test(NAME clone COMMAND ${lit} --param slow=1 --filter install/clone)
