# One object library for each layer. A layer includes only those before it; .ci/check_layers.py reads this list.
set(VENTCEL_LAYERS base time algebra hybrid schwarz input model mesh data modflow fem flow measure site layout output driver program)

add_library(ventcel STATIC)
add_library(Ventcel::ventcel ALIAS ventcel)
target_include_directories(ventcel PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                          $<INSTALL_INTERFACE:include>)
target_compile_features(ventcel PUBLIC cxx_std_17)
target_link_libraries(ventcel PUBLIC Ventcel::dependencies)

foreach(layer ${VENTCEL_LAYERS})
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cc)
  add_library(ventcel_${layer} OBJECT ${sources})
  target_include_directories(ventcel_${layer} PUBLIC ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(ventcel_${layer} PRIVATE VENTCEL_VERSION="${PROJECT_VERSION}")
  target_link_libraries(ventcel_${layer} PUBLIC Ventcel::dependencies)
  target_sources(ventcel PRIVATE $<TARGET_OBJECTS:ventcel_${layer}>)
endforeach()

find_package(nlohmann_json 3.9 REQUIRED) # only headers, so the installed package does without
target_link_libraries(ventcel_base PRIVATE ICU::i18n ICU::uc)
target_link_libraries(ventcel_data PRIVATE pugixml::pugixml)
target_link_libraries(ventcel_output PRIVATE nlohmann_json::nlohmann_json)

# The kernels rely on fused multiply-adds.
target_compile_options(ventcel_algebra PRIVATE -ffp-contract=fast)

add_executable(ventcel_main main.cc)
target_link_libraries(ventcel_main PRIVATE ventcel)
set_target_properties(ventcel_main PROPERTIES OUTPUT_NAME ventcel RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
include(${PROJECT_SOURCE_DIR}/cmake/StartupOrder.cmake)
ventcel_shorten_startup(ventcel_main)
