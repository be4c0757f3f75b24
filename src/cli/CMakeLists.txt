kerrball_layer(cli LIGHT USES commands EXCEPT "^main.cpp$")
add_executable(kerrball_program main.cpp $<TARGET_OBJECTS:kerrball_cli>)
set_target_properties(kerrball_program PROPERTIES OUTPUT_NAME kerrball
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(kerrball_program PRIVATE kerrball_application kerrball_flags)
