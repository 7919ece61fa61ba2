# `cpack` builds a .deb of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME ventcel)
set(CPACK_PACKAGE_CONTACT "The Ventcel authors")
set(CPACK_PACKAGE_DESCRIPTION "Solves advection, diffusion and decay in two and three dimensions by mixed hybrid
finite elements and optimized Ventcel-Schwarz waveform relaxation. This package
holds the program, the C++ library, the commands that plot and import,
and the manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# dpkg-shlibdeps finds what the program needs. The rest is for the library and the plotting commands.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
       libboost-program-options-dev libboost-serialization-dev libdeal.ii-dev libicu-dev libpugixml-dev libtbb-dev
       python3 python3-matplotlib python3-numpy)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3-venv) # for the FloPy of ventcel-import, which Debian lacks

include(CPack)
