cmake_minimum_required(VERSION 3.21)
project(Survey LANGUAGES NONE)

find_package(Pavo REQUIRED)

pavo_add_executable(survey src/main.pavo)
install(TARGETS survey)

enable_testing()
add_test(NAME deftests
  COMMAND "${Pavo_COMPILER}" test "--target=${Pavo_TARGET}" "${PROJECT_SOURCE_DIR}/src")
add_test(NAME lit COMMAND "${Pavo_LIT}" --verbose "${PROJECT_SOURCE_DIR}/test"
  --param "target=${Pavo_TARGET}" --param "output=${PROJECT_BINARY_DIR}/test")
