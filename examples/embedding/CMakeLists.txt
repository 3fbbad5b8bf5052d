cmake_minimum_required(VERSION 3.21)
project(Shop LANGUAGES CXX)

find_package(Pavo REQUIRED)

pavo_add_library(pricing pricing.pavo)
add_executable(shop main.cpp)
target_link_libraries(shop PRIVATE pricing)
install(TARGETS shop pricing)
