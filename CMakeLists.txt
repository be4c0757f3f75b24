cmake_minimum_required(VERSION 3.21)
file(STRINGS pyproject.toml version_line REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" release_version "${version_line}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pyproject.toml)
project(kerrball VERSION ${release_version} LANGUAGES C CXX
        DESCRIPTION "Certified quasinormal modes of Kerr black holes")

option(KERRBALL_PROGRAM "Build the kerrball program" ${PROJECT_IS_TOP_LEVEL})
option(KERRBALL_PYTHON "Build the Python module" OFF)
option(KERRBALL_TESTS "Build the tests and benchmarks" OFF)
option(KERRBALL_WERROR "Treat compiler warnings as errors" OFF)
option(KERRBALL_SIMD "Build the x86-64 SIMD kernels" ON)
set(KERRBALL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  find_program(CCACHE_PROGRAM ccache)
  if(CCACHE_PROGRAM)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE_PROGRAM})
  endif()
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# With CMAKE_UNITY_BUILD, as the presets set it, each layer compiles as one file: most of the time
# would otherwise be spent on the same templates in every file.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)

include(GNUInstallDirs)
find_package(Arb REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

include(Layers)
if(KERRBALL_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  set(KERRBALL_X86_KERNELS ON)
endif()

# docs/development/architecture.md describes each layer.
file(GLOB library_layers CONFIGURE_DEPENDS src/kerrball/*/CMakeLists.txt)
list(TRANSFORM library_layers REPLACE "/CMakeLists.txt$" "")
foreach(layer IN LISTS library_layers)
  add_subdirectory(${layer})
endforeach()

# A layer that USES library sees all of these.
get_property(library_targets GLOBAL PROPERTY KERRBALL_LAYERS)
add_library(kerrball_library INTERFACE)
target_link_libraries(kerrball_library INTERFACE ${library_targets})

# The library that is installed. It computes, and neither reads nor writes.
kerrball_archive_layers(kerrball)
add_library(kerrball::kerrball ALIAS kerrball)
target_compile_features(kerrball PUBLIC cxx_std_20)
target_include_directories(kerrball PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>
                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(kerrball PUBLIC Arb::Arb Threads::Threads fmt::fmt)

if(NOT EXISTS ${PROJECT_BINARY_DIR}/reference)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/reference ${PROJECT_BINARY_DIR}/reference SYMBOLIC)
endif()

if(KERRBALL_PROGRAM OR KERRBALL_PYTHON)
  # What the program and the Python module share.
  find_package(nlohmann_json REQUIRED)
  find_package(ZLIB REQUIRED)
  foreach(layer IN ITEMS src/io src/records verify src/commands)
    add_subdirectory(${layer})
  endforeach()
  kerrball_archive_layers(kerrball_application)
  target_include_directories(kerrball_application PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(kerrball_application PUBLIC kerrball nlohmann_json::nlohmann_json
                                             PRIVATE kerrball_check_libraries)
endif()
if(KERRBALL_PYTHON)
  add_subdirectory(src/python)
  install(FILES verify/independent/recheck.py DESTINATION kerrball COMPONENT python EXCLUDE_FROM_ALL)
endif()
if(KERRBALL_PROGRAM)
  add_subdirectory(src/cli)
  include(Packaging)
endif()
if(KERRBALL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
