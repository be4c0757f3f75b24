kerrball_layer(tracking USES angular radial)
