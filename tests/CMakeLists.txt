find_package(GTest REQUIRED)

# One program for the tests in tests/<folder>, linked with the given targets.
function(ventcel_add_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE ${ARGN} GTest::gtest_main)
  target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(test_${folder} PRIVATE VENTCEL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(test_${folder} PRIVATE -O1) # compiles in half the time
  add_test(NAME ${folder} COMMAND test_${folder})
endfunction()

# The lower layers are tested without deal.II.
ventcel_add_tests(base ventcel_base)
ventcel_add_tests(time ventcel_base ventcel_time)
ventcel_add_tests(algebra ventcel_base ventcel_time ventcel_algebra ventcel_hybrid)
ventcel_add_tests(hybrid ventcel_base ventcel_time ventcel_algebra ventcel_hybrid)
ventcel_add_tests(schwarz ventcel_base ventcel_time ventcel_algebra ventcel_hybrid ventcel_schwarz)
foreach(layer mesh modflow data input fem measure output driver)
  ventcel_add_tests(${layer} ventcel)
endforeach()

find_program(VENTCEL_MPIRUN mpirun REQUIRED)
add_test(NAME ranks COMMAND ${VENTCEL_MPIRUN} -n 3 $<TARGET_FILE:test_driver> --gtest_filter=Ranks.*)
set_tests_properties(ranks PROPERTIES TIMEOUT 300 ENVIRONMENT
  "VENTCEL_TEST_RANKS=1;OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1")

# Tests that run the program and its commands as a user does. Debian's Python packages belong to its own interpreter.
find_program(VENTCEL_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(folder program examples python)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${folder}/test_*.py)
  foreach(file IN LISTS files)
    string(REGEX REPLACE "^test_(.*)\\.py$" "${folder}/\\1" name ${file})
    add_test(NAME ${name} COMMAND ${VENTCEL_PYTHON} -B -m unittest discover -s tests/${folder} -p ${file}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT VENTCEL_PROGRAM=$<TARGET_FILE:ventcel_main>)
  endforeach()
endforeach()

# ventcel-import is compared with MODFLOW itself, which scripts/install-modflow installs.
find_program(VENTCEL_FLOPY_PYTHON python PATHS ${PROJECT_SOURCE_DIR}/build-peers/bin NO_DEFAULT_PATH)
foreach(name refusals results)
  add_test(NAME importing/${name} COMMAND ${VENTCEL_FLOPY_PYTHON} -B -m unittest test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/importing)
  set_tests_properties(importing/${name} PROPERTIES ENVIRONMENT VENTCEL_PROGRAM=$<TARGET_FILE:ventcel_main>)
  if(NOT VENTCEL_FLOPY_PYTHON)
    set_tests_properties(importing/${name} PROPERTIES DISABLED ON)
  endif()
endforeach()
