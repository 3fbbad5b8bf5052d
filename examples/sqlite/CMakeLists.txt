cmake_minimum_required(VERSION 3.21)
project(Sql LANGUAGES C)

find_package(Pavo REQUIRED)
find_package(SQLite3 REQUIRED)

# This target is a shared library, so `sql` is dynamic. `pavoc main.pavo` makes a static one.
pavo_add_executable(sql main.pavo LINK_LIBRARIES SQLite::SQLite3)
install(TARGETS sql)
