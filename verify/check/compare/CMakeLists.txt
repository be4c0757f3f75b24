kerrball_layer(check_compare LIGHT USES check_schema records)
