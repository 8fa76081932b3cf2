import type { AffineSet } from './affine.js';
import type { Ball } from './ball.js';
import type { Box } from './box.js';
import type { Halfspace } from './halfspace.js';
import type { Burg, Entropy } from './nonnegative.js';
import type { Simplex } from './simplex.js';

export type ConvexSet = Box | Entropy | Burg | Simplex | Ball | Halfspace | AffineSet;
