name: mpc-linear
description: Predictive control of a cart, written with loops, from a live position and speed

# The state is the position (m) and the speed (m/s). The control is the acceleration (m/s^2), held for 0.5 s.
data:
  A: [[1, 0.5], [0, 1]]
  B: [[0.125], [0.5]]
  Q: [[1, 0], [0, 0.3]]
  r: 0.2
  N: 6
  vmax: 1.2
  umax: 1.5

# The measured state: try --set "x0=[-3,0.5]".
inputs:
  - { name: x0, min: [-4, -1], max: [4, 1], value: [2.5, 0.6] }

# A column for each step
variables: { X: [2, N+1], U: [1, N] }

minimize: sum(quad_form(X[:, k+1], Q) + r*sum_squares(U[:, k]) for k in 1..N)

constraints:
  start: X[:, 1] == x0
  motion: X[:, k+1] == A*X[:, k] + B*U[:, k] for k in 1..N
  speed: -vmax <= X[2, 2..N+1] <= vmax
  motor: -umax <= U <= umax
