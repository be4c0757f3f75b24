# The toolchain and libraries of scripts/wheel. The sysroot sets the oldest supported glibc.
channels:
  - conda-forge
dependencies:
  - gxx_linux-64=16
  - sysroot_linux-64=2.28
  - libflint=3.5
  - fmt=12
  - nlohmann_json=3
  - rapidjson
  - libboost-devel
  - cmark-gfm
  - pugixml
  - hdf5=*=nompi*
  - eigen=5
  - zlib=1
