kerrball_layer(commands LIGHT USES verify)

# Each NAME/command.cpp defines define_NAME_command(), which list_commands() calls.
file(GLOB command_list CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */command.cpp)
list(REMOVE_ITEM command_list common/command.cpp)
list(TRANSFORM command_list REPLACE "(.+)/command.cpp" "KERRBALL_COMMAND(\\1)\n")
list(JOIN command_list "" command_list)
file(CONFIGURE OUTPUT generated/command_list.inc CONTENT "${command_list}")
target_include_directories(kerrball_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
