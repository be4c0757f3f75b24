kerrball_layer(study LIGHT USES modes counting curves scattering projection dynamics)
find_package(Eigen3 REQUIRED NO_MODULE)
target_link_libraries(kerrball_study PRIVATE Eigen3::Eigen)
