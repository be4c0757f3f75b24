find_package(Boost REQUIRED CONFIG COMPONENTS unit_test_framework)

add_library(kerrball_testing INTERFACE)
target_link_libraries(kerrball_testing INTERFACE kerrball_application Boost::unit_test_framework kerrball_flags)
add_library(kerrball_unoptimised INTERFACE)
target_compile_options(kerrball_unoptimised INTERFACE -O0)

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.cpp)
add_library(test_harness OBJECT ${harness_sources})
target_link_libraries(test_harness PRIVATE kerrball_testing kerrball_unoptimised)

# The tests start the program through a shell, which cannot run a cross-compiled binary directly.
set(program_under_test $<TARGET_FILE:kerrball_program>)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/kerrball-emulated
       CONTENT "#!/bin/sh\nexec '${emulator}' '${program_under_test}' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(program_under_test ${PROJECT_BINARY_DIR}/kerrball-emulated)
endif()

set(KERRBALL_TEST_TIMEOUT 900 CACHE STRING "Timeout of each test suite, in seconds")

# The tests of each directory are one program, test_<directory>. CTest sees each suite as path/suite.
file(GLOB_RECURSE suite_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(source IN LISTS suite_files)
  string(REGEX REPLACE "/.*" "" directory ${source})
  if(NOT TARGET test_${directory})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${directory}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/fuzz/")
    add_executable(test_${directory} ${sources})
    target_link_libraries(test_${directory} PRIVATE test_harness kerrball_testing kerrball_unoptimised)
  endif()

  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(STRINGS ${source} suites REGEX "^BOOST_AUTO_TEST_SUITE\\(")
  list(TRANSFORM suites REPLACE ".*\\((.*)\\).*" "\\1")
  if(NOT suites)
    message(FATAL_ERROR "${source} has no BOOST_AUTO_TEST_SUITE, so CTest would not run it")
  endif()
  cmake_path(GET source PARENT_PATH path)
  foreach(suite IN LISTS suites)
    add_test(NAME ${path}/${suite} COMMAND test_${directory} --run_test=${suite} --log_level=message
             --report_level=short WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${path}/${suite} PROPERTIES TIMEOUT ${KERRBALL_TEST_TIMEOUT}
                         ENVIRONMENT KERRBALL=${program_under_test})
  endforeach()
endforeach()

# Benchmarks are built on request: bench_<file>, or all of them as `benchmarks`.
add_custom_target(benchmarks)
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
foreach(source IN LISTS bench_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(bench_${name} PRIVATE kerrball_application kerrball_flags)
  add_dependencies(benchmarks bench_${name})
endforeach()

# scripts/test-install builds and runs the example; this target exposes it to clang-tidy.
add_executable(example EXCLUDE_FROM_ALL ../examples/ringdown.cpp)
target_link_libraries(example PRIVATE kerrball kerrball_flags)

# A directory's extra targets and dependencies.
file(GLOB_RECURSE extras CONFIGURE_DEPENDS *.cmake)
foreach(extra IN LISTS extras)
  include(${extra})
endforeach()
