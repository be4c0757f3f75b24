# Each source directory is one target, a layer. Its include path has symbolic links to its own
# headers and to those of the layers that it uses, so any other include does not compile.

# The kernels are tuned at -O2, which also serves inside a project that chose no build type. Input
# and output code is compiled at -O1, to shorten the build.
set(full_optimisation $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O2>)
set(light_optimisation $<IF:$<CONFIG:Debug>,-O0,-O1>)

add_library(kerrball_flags INTERFACE)
target_compile_options(kerrball_flags INTERFACE ${full_optimisation} -Wall -Wextra -Wpedantic -Wshadow
                       $<$<BOOL:${KERRBALL_WERROR}>:-Werror>)
# The floating-point error bounds assume that no operation is fused unless the source requests it.
target_compile_options(kerrball_flags INTERFACE -ffp-contract=off -fno-fast-math)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
  # False positives inside std::string: GCC bug 105329.
  target_compile_options(kerrball_flags INTERFACE -Wno-restrict)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Notes on ABI changes of older GCC versions, for internal types.
  target_compile_options(kerrball_flags INTERFACE -Wno-psabi)
endif()
if(KERRBALL_SANITIZE)
  target_compile_options(kerrball_flags INTERFACE -fsanitize=${KERRBALL_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(kerrball_flags INTERFACE -fsanitize=${KERRBALL_SANITIZE})
endif()

# kerrball_layer(NAME [LIGHT] [USES layer...] [LINKS library...] [EXCEPT regex])
# Makes the target kerrball_NAME from the sources in and below the current directory, except those
# that match EXCEPT. LIGHT selects -O1.
function(kerrball_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer LIGHT EXCEPT "USES;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(layer_EXCEPT)
    list(FILTER sources EXCLUDE REGEX ${layer_EXCEPT})
  endif()
  add_library(kerrball_${name} OBJECT ${sources})

  file(RELATIVE_PATH directory ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(include_root ${PROJECT_BINARY_DIR}/layers/${name})
  cmake_path(GET directory PARENT_PATH parent)
  file(MAKE_DIRECTORY ${include_root}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${directory} SYMBOLIC)
  if(directory MATCHES "^src/")
    string(APPEND include_root /src)
  endif()
  target_include_directories(kerrball_${name} PUBLIC ${include_root})

  list(TRANSFORM layer_USES PREPEND kerrball_)
  target_link_libraries(kerrball_${name} PUBLIC ${layer_USES} ${layer_LINKS} PRIVATE kerrball_flags)
  if(layer_LIGHT)
    target_link_libraries(kerrball_${name} PRIVATE kerrball_light)
  endif()
  set_property(GLOBAL APPEND PROPERTY KERRBALL_LAYERS kerrball_${name})
endfunction()

# kerrball_x86_kernel(LAYER NAME flag...): compiles kernels/NAME.cpp with its own instruction set.
# LAYER must exclude that file, and selects a back end at run time.
function(kerrball_x86_kernel layer name)
  if(NOT KERRBALL_X86_KERNELS)
    return()
  endif()
  add_library(kerrball_${name} OBJECT kernels/${name}.cpp)
  target_link_libraries(kerrball_${name} PRIVATE kerrball_${layer} kerrball_flags)
  target_compile_options(kerrball_${name} PRIVATE ${ARGN})
  target_compile_definitions(kerrball_${layer} PRIVATE KERRBALL_X86_KERNELS)
  set_property(GLOBAL APPEND PROPERTY KERRBALL_LAYERS kerrball_${name})
endfunction()

add_library(kerrball_light INTERFACE)
target_compile_options(kerrball_light INTERFACE ${light_optimisation})

# kerrball_archive_layers(LIBRARY): a static library of the layers made since the last call.
function(kerrball_archive_layers library)
  get_property(layers GLOBAL PROPERTY KERRBALL_LAYERS)
  set_property(GLOBAL PROPERTY KERRBALL_LAYERS)
  list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
  add_library(${library} STATIC ${objects})
endfunction()
