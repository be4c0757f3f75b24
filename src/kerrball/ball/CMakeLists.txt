kerrball_layer(ball USES support EXCEPT "kernels/lane_avx2")
kerrball_x86_kernel(ball lane_avx2 -mavx2 -mfma)
