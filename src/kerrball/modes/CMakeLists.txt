kerrball_layer(modes USES angular radial tracking)
