kerrball_layer(radial USES analytic kerr)
