kerrball_layer(scattering USES modes)
