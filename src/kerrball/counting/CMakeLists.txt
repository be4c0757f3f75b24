kerrball_layer(counting USES modes)
