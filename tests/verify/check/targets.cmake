target_link_libraries(test_verify PRIVATE ZLIB::ZLIB)
find_package(HDF5 QUIET COMPONENTS C)
if(HDF5_FOUND)
  target_compile_definitions(test_verify PRIVATE KERRBALL_HAS_HDF5)
  target_include_directories(test_verify SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
  target_link_libraries(test_verify PRIVATE ${HDF5_C_LIBRARIES})
endif()

# With clang, fuzz_reader runs the readers and the schema under libFuzzer and the sanitizers. The
# other layers are linked without instrumentation.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  file(GLOB reader_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/verify/check/read/*.cpp
       ${PROJECT_SOURCE_DIR}/verify/check/schema/*.cpp)
  add_executable(fuzz_reader EXCLUDE_FROM_ALL verify/check/fuzz/fuzz_reader.cpp ${reader_sources})
  target_compile_definitions(fuzz_reader PRIVATE KERRBALL_MODULES_FROM_PROGRAM=".")
  target_link_libraries(fuzz_reader PRIVATE kerrball_application kerrball_check_libraries)
  set(fuzz_options -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  # Tracing the sanitizers' own comparisons is slow, and words.dict supplies the tokens.
  target_compile_options(fuzz_reader PRIVATE ${fuzz_options} -O1 -g1 -D_GLIBCXX_ASSERTIONS
                         -fno-sanitize-coverage=trace-cmp)
  target_link_options(fuzz_reader PRIVATE ${fuzz_options})
endif()
