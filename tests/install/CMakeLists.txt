# Installs into a scratch prefix, and uses that as an outside project would. `ctest -L install` runs these alone.
set(scratch ${CMAKE_CURRENT_BINARY_DIR}/scratch)
set(prefix ${scratch}/prefix)
set(steps step-1 step-2 step-3 step-4 step-5 step-6 step-7)
set(step-4_arguments ${prefix}/share/ventcel/doc/tutorial/step-4/step-4.prm)

add_test(NAME install.prefix
         COMMAND ${CMAKE_COMMAND} -D SOURCE=${PROJECT_SOURCE_DIR} -D BUILD=${PROJECT_BINARY_DIR} -D CONFIG=$<CONFIG>
                 -D SCRATCH=${scratch} -P ${CMAKE_CURRENT_SOURCE_DIR}/install.cmake)
set_tests_properties(install.prefix PROPERTIES FIXTURES_SETUP installed LABELS install)

function(ventcel_add_install_test name)
  add_test(NAME install.${name} COMMAND ${ARGN})
  set_tests_properties(install.${name} PROPERTIES FIXTURES_REQUIRED installed LABELS install)
endfunction()

# Builds the project in `source` against the prefix, with our warnings. Further arguments go to ctest.
function(ventcel_add_project_test name source)
  list(JOIN VENTCEL_WARNINGS " " warnings)
  ventcel_add_install_test(${name} ${CMAKE_CTEST_COMMAND} --build-and-test ${source} ${scratch}/${name}
                           --build-generator ${CMAKE_GENERATOR} --build-makeprogram ${CMAKE_MAKE_PROGRAM}
                           --build-options -DCMAKE_PREFIX_PATH=${prefix} -DCMAKE_CXX_FLAGS=${warnings}
                                           -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
                                           -DCMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}
                           ${ARGN})
endfunction()

ventcel_add_install_test(commands ${CMAKE_COMMAND} -D SCRATCH=${scratch} -P ${CMAKE_CURRENT_SOURCE_DIR}/commands.cmake)
ventcel_add_project_test(headers ${CMAKE_CURRENT_SOURCE_DIR}/headers)
foreach(step IN LISTS steps)
  ventcel_add_project_test(${step} ${prefix}/share/ventcel/doc/tutorial/${step}
                           --test-command ${step} ${${step}_arguments})
endforeach()

if("DEBUG" IN_LIST DEAL_II_BUILD_TYPES)
  ventcel_add_project_test(debug_flavor ${CMAKE_CURRENT_SOURCE_DIR}/debug_flavor)
  set_tests_properties(install.debug_flavor PROPERTIES PASS_REGULAR_EXPRESSION VENTCEL_NEEDS_RELEASE_DEAL_II)
endif()

# Not built by default: it puts the steps into compile_commands.json, for clang-tidy and editors.
add_library(tutorial_steps OBJECT EXCLUDE_FROM_ALL)
set_target_properties(tutorial_steps PROPERTIES UNITY_BUILD OFF)
target_link_libraries(tutorial_steps PRIVATE ventcel)
foreach(step IN LISTS steps)
  target_sources(tutorial_steps PRIVATE ${PROJECT_SOURCE_DIR}/doc/tutorial/${step}/${step}.cc)
endforeach()
