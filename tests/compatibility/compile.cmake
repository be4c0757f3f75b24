# headers_test.cpp compiles the example with this compiler, and with Arb's headers.
get_target_property(arb_directories Arb::Arb INTERFACE_INCLUDE_DIRECTORIES)
list(JOIN arb_directories "' -I '" arb_directories)
target_compile_definitions(test_compatibility PRIVATE
                           KERRBALL_COMPILE="'${CMAKE_CXX_COMPILER}' -I '${arb_directories}'")
