cmake_minimum_required(VERSION 3.21)
project(Ventcel VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Contaminant transport in porous media with a time step for each region")

option(VENTCEL_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(VENTCEL_ASSERTIONS "Check the contracts between the parts of the code" ${VENTCEL_TESTS})
option(VENTCEL_INSTALL "Add the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(VENTCEL_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)
option(VENTCEL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# deal.II's headers are slow to compile, so each layer is one file. This is also the build that is tested.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# The public API. No other header is installed or documented.
set(VENTCEL_PUBLIC_HEADERS
    ventcel/algebra/linear_solver.h
    ventcel/base/enclosure.h
    ventcel/base/input_error.h
    ventcel/data/data_file.h
    ventcel/driver/observer.h
    ventcel/driver/simulation.h
    ventcel/fem/dof_vectors.h
    ventcel/fem/element.h
    ventcel/fem/interface_pieces.h
    ventcel/hybrid/discretization.h
    ventcel/mesh/mesh_recipe.h
    ventcel/mesh/triangulation_declaration.h
    ventcel/model/field.h
    ventcel/model/problem.h
    ventcel/model/reactions.h
    ventcel/model/results.h
    ventcel/model/settings.h
    ventcel/model/snapshot.h
    ventcel/program/case_file.h
    ventcel/program/program.h
    ventcel/schwarz/iteration.h
    ventcel/schwarz/transmission.h
    ventcel/time/time_factor.h
    ventcel/time/time_scheme.h)

include(cmake/VentcelDependencies.cmake)

set(VENTCEL_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wno-psabi $<$<BOOL:${VENTCEL_WARNINGS_AS_ERRORS}>:-Werror>)
add_compile_options(${VENTCEL_WARNINGS})
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>) # GCC 12 misreads the move of Boost's small_vector
if(CMAKE_UNITY_BUILD)
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>) # GCC takes the included sources for headers
endif()
if(VENTCEL_ASSERTIONS)
  add_compile_definitions(VENTCEL_ASSERTIONS)
endif()
if(VENTCEL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(source)
add_executable(Ventcel::program ALIAS ventcel_main)
if(VENTCEL_SANITIZE)
  target_link_options(ventcel INTERFACE -fsanitize=address,undefined)
endif()

if(VENTCEL_INSTALL)
  include(cmake/VentcelInstall.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/VentcelDoxygen.cmake)
  if(VENTCEL_INSTALL)
    include(cmake/VentcelDebian.cmake)
  endif()
endif()

if(VENTCEL_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
  if(VENTCEL_INSTALL)
    add_subdirectory(tests/install)
  endif()
endif()
