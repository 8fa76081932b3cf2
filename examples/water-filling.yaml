name: water-filling
description: Transmit power shared among eight radio subcarriers for the most capacity

# In watts
data:
  noise: [0.0008, 0.0015, 0.0004, 0.0062, 0.0023, 0.011, 0.0031, 0.0012]
  total: 0.02

variables: { p: 8 }

# In bit/s/Hz
maximize: sum(log(1 + p ./ noise))/log(2)

constraints:
  budget: sum(p) == total
  power: p >= 0
