# find_package(kerrball) defines the target kerrball::kerrball.
include(CMakeFindDependencyMacro)
list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_dependency(Arb)
list(POP_FRONT CMAKE_MODULE_PATH)
find_dependency(Threads)
find_dependency(fmt)
include(${CMAKE_CURRENT_LIST_DIR}/kerrballTargets.cmake)
