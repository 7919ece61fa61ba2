cmake_minimum_required(VERSION 3.21)
project(step-4 LANGUAGES CXX)

find_package(Ventcel 1.0 REQUIRED)

add_executable(step-4 step-4.cc)
target_link_libraries(step-4 PRIVATE Ventcel::ventcel)
