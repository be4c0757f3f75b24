# The rules of `cmake --install` and `cpack`.
include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/kerrball)

set_target_properties(kerrball_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS kerrball_program)
install(TARGETS kerrball EXPORT kerrball)
install(SCRIPT cmake/PublicHeaders.cmake COMPONENT headers)
install(CODE "kerrball_install_headers([[${PROJECT_SOURCE_DIR}/src]] [[${CMAKE_INSTALL_INCLUDEDIR}]])"
        COMPONENT headers)
install(DIRECTORY reference DESTINATION ${CMAKE_INSTALL_DATADIR}/kerrball)
install(FILES verify/independent/recheck.py DESTINATION ${CMAKE_INSTALL_DATADIR}/kerrball)
install(FILES README.md CHANGELOG.md CITATION.cff TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

install(EXPORT kerrball NAMESPACE kerrball:: FILE kerrballTargets.cmake DESTINATION ${package_directory})
write_basic_package_version_file(kerrballConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/kerrballConfig.cmake cmake/FindArb.cmake
              ${PROJECT_BINARY_DIR}/kerrballConfigVersion.cmake DESTINATION ${package_directory})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The kerrball maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Encloses the frequencies in ball arithmetic, and checks other solvers against them.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The dependencies of the headers and the static library; dpkg-shlibdeps adds the rest.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libflint-dev, libmpfr-dev, libgmp-dev, libfmt-dev")
if(ARB_LIBRARY)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libflint-arb-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
include(CPack)
