kerrball_layer(analytic USES ball)
find_package(Eigen3 REQUIRED NO_MODULE)
target_link_libraries(kerrball_analytic PRIVATE Eigen3::Eigen)
