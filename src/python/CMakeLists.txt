find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

# The program is linked into the module, so that the wheel contains only one copy of the code.
if(NOT KERRBALL_PROGRAM)
  add_subdirectory(../cli cli)
endif()
file(GLOB bindings CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(kerrball_python NO_EXTRAS ${bindings} $<TARGET_OBJECTS:kerrball_cli>)
target_link_libraries(kerrball_python PRIVATE kerrball_application kerrball_flags kerrball_light
                                              ${CMAKE_DL_LIBS})
set(package ${PROJECT_BINARY_DIR}/python/kerrball)
set_target_properties(kerrball_python PROPERTIES OUTPUT_NAME _core INSTALL_RPATH_USE_LINK_PATH ON
                      LIBRARY_OUTPUT_DIRECTORY ${package})
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Another module's {fmt} or JSON library must not interpose on ours, nor ours on theirs.
  target_link_options(kerrball_python PRIVATE
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()

install(TARGETS kerrball_python DESTINATION kerrball COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/reference DESTINATION kerrball COMPONENT python
        EXCLUDE_FROM_ALL)

# With these links, python/ in the build directory is a complete package.
file(MAKE_DIRECTORY ${package})
file(GLOB package_files CONFIGURE_DEPENDS kerrball/*.py kerrball/*.pyi kerrball/py.typed)
foreach(path IN LISTS package_files ITEMS ${CMAKE_CURRENT_SOURCE_DIR}/kerrball/qnm
                                          ${PROJECT_SOURCE_DIR}/reference)
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()
