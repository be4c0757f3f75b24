kerrball_layer(eigen USES ball EXCEPT "kernels/(avx2|avx512|ifma)")
kerrball_x86_kernel(eigen avx2 -mavx2 -mfma)
kerrball_x86_kernel(eigen avx512 -mavx512f)
kerrball_x86_kernel(eigen ifma -mavx512f -mavx512ifma)
