cmake_minimum_required(VERSION 3.21)
project(step-6 LANGUAGES CXX)

find_package(Ventcel 1.0 REQUIRED)

add_executable(step-6 step-6.cc)
target_link_libraries(step-6 PRIVATE Ventcel::ventcel)
