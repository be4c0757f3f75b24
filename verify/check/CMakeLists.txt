# The libraries for JSON and Unicode, CSV, Markdown, XML and gzip.
add_library(kerrball_check_libraries INTERFACE)
foreach(header IN ITEMS rapidjson/reader.h csv.h cmark-gfm-core-extensions.h pugixml.hpp)
  string(MAKE_C_IDENTIFIER ${header} name)
  find_path(${name}_DIRECTORY ${header} REQUIRED)
  target_include_directories(kerrball_check_libraries SYSTEM INTERFACE ${${name}_DIRECTORY})
endforeach()
foreach(library IN ITEMS csv cmark-gfm-extensions cmark-gfm pugixml)
  find_library(${library}_LIBRARY ${library} REQUIRED)
  target_link_libraries(kerrball_check_libraries INTERFACE ${${library}_LIBRARY})
endforeach()
target_link_libraries(kerrball_check_libraries INTERFACE ZLIB::ZLIB ${CMAKE_DL_LIBS})

# These layers parse and format text, and do their arithmetic in the library. With GCC, -Og compiles
# them in about 0.8 of the time of -O1.
add_library(kerrball_check_optimisation INTERFACE)
target_compile_options(kerrball_check_optimisation INTERFACE $<IF:$<CONFIG:Debug>,-O0,-Og>)

add_subdirectory(read)
add_subdirectory(schema)
add_subdirectory(compare)
add_subdirectory(report)
add_subdirectory(hdf5)
foreach(layer IN ITEMS read schema compare report)
  target_link_libraries(kerrball_check_${layer} PRIVATE kerrball_check_optimisation)
endforeach()
