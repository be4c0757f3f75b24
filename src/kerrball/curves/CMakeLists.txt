kerrball_layer(curves USES counting scattering)
