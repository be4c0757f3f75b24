kerrball_layer(io LIGHT USES ball LINKS nlohmann_json::nlohmann_json)
