kerrball_layer(projection USES scattering)
