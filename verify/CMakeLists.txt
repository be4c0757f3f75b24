kerrball_layer(verify LIGHT USES records EXCEPT "^check/")
target_link_libraries(kerrball_verify PUBLIC kerrball_check_report)
add_subdirectory(check)
