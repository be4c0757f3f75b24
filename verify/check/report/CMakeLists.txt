kerrball_layer(check_report LIGHT USES check_compare)
