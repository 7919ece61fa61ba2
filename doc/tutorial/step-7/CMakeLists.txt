cmake_minimum_required(VERSION 3.21)
project(step-7 LANGUAGES CXX)

find_package(Ventcel 1.0 REQUIRED)

add_executable(step-7 step-7.cc)
target_link_libraries(step-7 PRIVATE Ventcel::ventcel)
