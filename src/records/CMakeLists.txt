kerrball_layer(records LIGHT USES library io)
