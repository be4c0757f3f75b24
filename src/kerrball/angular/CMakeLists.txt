kerrball_layer(angular USES analytic kerr)
