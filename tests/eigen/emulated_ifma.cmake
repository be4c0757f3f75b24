if(KERRBALL_X86_KERNELS)
  set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/emulated_ifma.cpp PROPERTIES
                              COMPILE_OPTIONS "-mavx512f;-O1")
  target_compile_definitions(test_eigen PRIVATE KERRBALL_X86_KERNELS)
endif()
