kerrball_layer(collocation USES analytic eigen kerr)
