include(CMakePackageConfigHelpers)
set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/Polariton)

install(TARGETS polariton EXPORT PolaritonTargets)
install(TARGETS program EXPORT PolaritonTargets)
install(DIRECTORY include/polariton TYPE INCLUDE)
install(DIRECTORY prm examples DESTINATION ${CMAKE_INSTALL_DATADIR}/polariton)
install(DIRECTORY doc DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/polariton)
install(DIRECTORY python/polariton DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)
install(FILES README.md LICENSE CITATION.cff cmake/copyright
  DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/polariton)

install(EXPORT PolaritonTargets NAMESPACE Polariton:: DESTINATION ${config_directory})
configure_file(cmake/PolaritonConfig.cmake.in PolaritonConfig.cmake @ONLY)
write_basic_package_version_file(PolaritonConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/PolaritonConfig.cmake ${PROJECT_BINARY_DIR}/PolaritonConfigVersion.cmake
  DESTINATION ${config_directory})

# dpkg-shlibdeps finds the libraries. Programs that use Polariton also need deal.II's headers.
set(CPACK_PACKAGE_NAME polariton)
set(CPACK_PACKAGE_CONTACT "The Polariton developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Any BLAS would meet the linker's needs, but the reference one makes elements four times slower.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libopenblas0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libdeal.ii-dev, paraview")
include(CPack)
