name: tv-denoising
description: Total-variation denoising of 24 barometer readings near 1000 hPa

data:
  y: [1000.208, 1000.232, 1000.22, 1000.297, 1000.128, 1000.2, 1000.623, 1000.684, 1000.724, 1000.67, 1000.748, 1000.737, 1000.466, 1000.474, 1000.417, 1000.441, 1000.373, 1000.439, 1000.984, 1001.027, 1000.971, 1000.968, 1000.997, 1001.056]
  weight: 0.12

variables: { x: 24 }

# The 1-norm of the differences keeps steps, and flattens the noise between them.
minimize: 0.5*sum_squares(x - y) + weight*norm(diff(x), 1)

# The circuit holds only the distance from an offset in this range.
constraints:
  range: 1000 <= x <= 1001
