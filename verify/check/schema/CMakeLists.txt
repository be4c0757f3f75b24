kerrball_layer(check_schema LIGHT USES check_read io library)
