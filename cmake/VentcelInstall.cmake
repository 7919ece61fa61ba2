# What `cmake --install` copies. The prefix may be moved afterwards.
# bin/ and share/ventcel/ are fixed, since the plotting commands find one from the other.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set_target_properties(ventcel_main PROPERTIES EXPORT_NAME program INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ventcel ventcel_main EXPORT VentcelTargets RUNTIME DESTINATION bin)
foreach(header IN LISTS VENTCEL_PUBLIC_HEADERS)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES include/${header} DESTINATION include/${folder})
endforeach()

install(PROGRAMS python/ventcel-import python/ventcel-paper python/ventcel-plot python/ventcel-study DESTINATION bin)
install(DIRECTORY python/ventcel python/ventcel_tools DESTINATION share/ventcel/python PATTERN __pycache__ EXCLUDE)

# Under the prefix /usr, Debian's Python then finds the module by itself.
file(GENERATE OUTPUT package/ventcel.pth CONTENT "../../../share/ventcel/python\n")
install(FILES ${PROJECT_BINARY_DIR}/package/ventcel.pth DESTINATION lib/python3/dist-packages)

# These keep their places in the checkout, so that the manual's links hold.
install(DIRECTORY doc parameters DESTINATION share/ventcel REGEX "/(build|output|Doxyfile[^/]*)$" EXCLUDE)
install(FILES CHANGELOG.md CITATION.cff LICENSE README.md DESTINATION share/ventcel)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Ventcel)
configure_file(cmake/VentcelConfig.cmake.in package/VentcelConfig.cmake @ONLY)
write_basic_package_version_file(package/VentcelConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT VentcelTargets NAMESPACE Ventcel:: DESTINATION ${package_folder})
install(FILES cmake/VentcelDependencies.cmake ${PROJECT_BINARY_DIR}/package/VentcelConfig.cmake
              ${PROJECT_BINARY_DIR}/package/VentcelConfigVersion.cmake
        DESTINATION ${package_folder})
