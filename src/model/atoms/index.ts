import type { Atom } from './atom.js';
import { exp } from './exp.js';
import { hinge } from './hinge.js';
import { huber } from './huber.js';
import { l1 } from './l1.js';
import { logistic } from './logistic.js';
import { squares } from './squares.js';

const ALL = { squares, logistic, l1, hinge, exp, huber };

export type AtomType = keyof typeof ALL;

/** Each under its own `type`. */
export const ATOMS: { readonly [Type in AtomType]: Atom<Type> } = ALL;
