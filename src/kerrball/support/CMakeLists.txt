kerrball_layer(support LINKS Arb::Arb Threads::Threads fmt::fmt)

set(installed_reference ${CMAKE_INSTALL_FULL_DATADIR}/kerrball/reference)
file(RELATIVE_PATH reference_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${installed_reference})
target_compile_definitions(kerrball_support PRIVATE KERRBALL_VERSION="${PROJECT_VERSION}"
                           KERRBALL_INSTALLED_REFERENCE="${installed_reference}"
                           KERRBALL_REFERENCE_FROM_PROGRAM="${reference_from_program}")
