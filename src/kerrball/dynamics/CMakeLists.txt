kerrball_layer(dynamics USES collocation)
find_package(Eigen3 REQUIRED NO_MODULE)
target_link_libraries(kerrball_dynamics PRIVATE Eigen3::Eigen)
