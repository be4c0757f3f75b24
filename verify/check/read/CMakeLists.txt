kerrball_layer(check_read LIGHT USES ball LINKS kerrball_check_libraries)
file(RELATIVE_PATH modules_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/kerrball)
target_compile_definitions(kerrball_check_read PRIVATE
                           KERRBALL_MODULES_FROM_PROGRAM="${modules_from_program}")
