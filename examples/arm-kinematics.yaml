name: arm-kinematics
description: Joint speeds of a five-link arm, from a live Jacobian and hand velocity

data:
  damping: 0.01
  # The top speed of each joint, in rad/s
  limit: [0.5, 0.6, 0.9, 1.2, 1.5]

# The Jacobian (m) multiplies the variables, so its entries drive multipliers. The hand velocity is in m/s.
inputs:
  - name: J
    min: -1.3
    max: 1.3
    value: [[-0.744, -0.64, -0.425, -0.328, -0.15], [0.875, 0.541, 0.332, 0.101, 0.011]]
  - { name: v, min: -0.6, max: 0.6, value: [-0.55, -0.12] }

variables: { dq: 5 }

# Five joints can move the hand in many ways. The damping picks the slowest.
minimize: sum_squares(J*dq - v) + damping*sum_squares(dq)

constraints:
  joint speed: -limit <= dq <= limit
