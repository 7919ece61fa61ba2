cmake_minimum_required(VERSION 3.21)
project(step-5 LANGUAGES CXX)

find_package(Ventcel 1.0 REQUIRED)

add_executable(step-5 step-5.cc)
target_link_libraries(step-5 PRIVATE Ventcel::ventcel)
