# Finds what the library links, as the one target Ventcel::dependencies.
# Both the build and the installed package read this file.
if(TARGET Ventcel::dependencies)
  return()
endif()

find_package(deal.II 9.4 REQUIRED QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
foreach(feature MPI TRILINOS UMFPACK METIS MUPARSER LAPACK ZLIB)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "Ventcel needs a deal.II built with DEAL_II_WITH_${feature}=ON.")
  endif()
endforeach()

# Ventcel calls these three itself, and a program cannot hold two versions of one.
foreach(library_and_header IN ITEMS "TBB;tbb" "MUPARSER;muParser.h" "BOOST;boost")
  list(GET library_and_header 0 library)
  list(GET library_and_header 1 header)
  if(DEAL_II_FEATURE_${library}_BUNDLED_CONFIGURED
     OR EXISTS ${DEAL_II_PATH}/${DEAL_II_INCLUDE_RELDIR}/deal.II/bundled/${header})
    message(FATAL_ERROR "This deal.II has its own copy of ${library}. Install the library, and build deal.II with it.")
  endif()
endforeach()
if(DEAL_II_LAPACK_WITH_64BIT_BLAS_INDICES)
  message(FATAL_ERROR "Ventcel needs a deal.II whose BLAS and LAPACK have indices of 32 bits.")
endif()
if(DEFINED DEAL_II_TRILINOS_WITH_EPETRA AND NOT DEAL_II_TRILINOS_WITH_EPETRA)
  message(FATAL_ERROR "Ventcel needs a deal.II whose Trilinos has Epetra, Amesos and ML.")
endif()

find_package(TBB REQUIRED)
find_package(Boost 1.70 REQUIRED COMPONENTS program_options serialization)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(pugixml 1.11 REQUIRED)

add_library(Ventcel::dependencies INTERFACE IMPORTED GLOBAL)
if(TARGET dealii::dealii_release)
  target_link_libraries(Ventcel::dependencies INTERFACE dealii::dealii_release)
else()
  # deal.II 9.4 exports no usage requirements.
  if(NOT TARGET ${DEAL_II_TARGET_RELEASE})
    include(${DEAL_II_TARGET_CONFIG})
  endif()
  target_include_directories(Ventcel::dependencies INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(Ventcel::dependencies INTERFACE ${DEAL_II_USER_DEFINITIONS})
  target_link_libraries(Ventcel::dependencies INTERFACE ${DEAL_II_TARGET_RELEASE})

  # Unless the project chose a linker, take deal.II's: the default one is ten times slower on its many libraries.
  if(NOT CMAKE_LINKER_TYPE AND NOT CMAKE_EXE_LINKER_FLAGS MATCHES "-fuse-ld=")
    if(DEAL_II_LINKER_FLAGS MATCHES "-fuse-ld=[^ ]+")
      target_link_options(Ventcel::dependencies INTERFACE ${CMAKE_MATCH_0})
    endif()
  endif()
endif()

# deal.II's headers need the instruction set and the standard that it was built for. Its other flags are left out.
separate_arguments(deal_ii_flags NATIVE_COMMAND "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_RELEASE}")
list(FILTER deal_ii_flags INCLUDE REGEX "^-(march=|mcpu=|mtune=|m(no-)?(avx|sse|ssse|fma|altivec|vsx)|xHost|xCORE)")
foreach(flag IN LISTS deal_ii_flags)
  target_compile_options(Ventcel::dependencies INTERFACE $<$<COMPILE_LANGUAGE:CXX>:${flag}>)
endforeach()
if(DEAL_II_WITH_CXX20)
  target_compile_features(Ventcel::dependencies INTERFACE cxx_std_20)
endif()

target_link_libraries(Ventcel::dependencies INTERFACE TBB::tbb Boost::program_options Boost::serialization
                                                      ${CMAKE_DL_LIBS})
# No header of Ventcel includes these.
target_link_libraries(Ventcel::dependencies INTERFACE $<LINK_ONLY:ICU::i18n> $<LINK_ONLY:ICU::uc>
                                                      $<LINK_ONLY:pugixml::pugixml>)

# A program must not hold both flavors of deal.II. With this property, CMake refuses a target that links both.
set_target_properties(Ventcel::dependencies PROPERTIES COMPATIBLE_INTERFACE_BOOL VENTCEL_NEEDS_RELEASE_DEAL_II
                                                       INTERFACE_VENTCEL_NEEDS_RELEASE_DEAL_II ON)
if(TARGET "${DEAL_II_TARGET_DEBUG}")
  set_target_properties(${DEAL_II_TARGET_DEBUG} PROPERTIES INTERFACE_VENTCEL_NEEDS_RELEASE_DEAL_II OFF)
endif()
