add_library(pavo_llvm INTERFACE)
target_include_directories(pavo_llvm SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(pavo_llvm INTERFACE lldELF lldCOFF lldCommon LLVM)

# The optimiser knows nothing of LLVM, so it is an archive of its own.
pavo_find_sources(flow_sources "${CMAKE_CURRENT_SOURCE_DIR}/flow")
pavo_add_layer(pavo_flow SOURCES ${flow_sources} USES pavo_frontend)

pavo_find_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
list(REMOVE_ITEM sources ${flow_sources})
pavo_add_layer(pavo_codegen SOURCES ${sources} USES pavo_flow pavo_llvm)
target_compile_definitions(pavo_codegen PRIVATE "PAVO_HOST_TRIPLE=\"${PAVO_TRIPLE}\"")

# Parsing these takes longer than compiling most of the files that need them.
target_precompile_headers(pavo_codegen PRIVATE
  <llvm/IR/DIBuilder.h> <llvm/IR/IRBuilder.h> <llvm/IR/MDBuilder.h> <llvm/IR/Module.h>)
