name: grasp-force
description: The least forces with which three fingers hold a can, each inside its friction cone

data:
  # From the fingers' forces to the force (N) and torque (N m) on a can of 1.2 kg
  G:
    - [0, 0, -1, -0.9063, 0, 0.4226, 0.8192, 0, 0.5736]
    - [1, 0, 0, -0.4226, 0, -0.9063, -0.5736, 0, 0.8192]
    - [0, 1, 0, 0, 1, 0, 0, 1, 0]
    - [-0.01, 0, 0, -0.0042, 0.0363, -0.0091, 0, -0.0328, 0]
    - [0, -0.04, -0.01, 0.0091, 0.0169, -0.0042, 0, 0.0229, 0]
    - [0.04, 0, 0, 0.04, 0, 0, 0.04, 0, 0]
  load: [1, -0.5, -11.8, 0.03, -0.02, 0.05]
  # The coefficient of friction
  mu: 0.5

# For each finger: two tangential forces, then the normal force
variables: { f: 9 }

minimize: sum_squares(f)

constraints:
  balance: G*f + load == 0
  friction: norm(f[3*i-2..3*i-1]) <= mu*f[3*i] for i in 1..3
  grip: f[3*i] <= 15 for i in 1..3
