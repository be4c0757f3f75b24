kerrball_layer(kerr USES analytic)
