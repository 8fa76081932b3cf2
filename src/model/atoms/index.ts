import type { Atom } from './atom.js';
import { exp } from './exp.js';
import { hinge } from './hinge.js';
import { huber } from './huber.js';
import { l1 } from './l1.js';
import { logistic } from './logistic.js';
import { squares } from './squares.js';

const ALL = { squares, logistic, l1, hinge, exp, huber };

/** Those that a problem file can list as terms. */
export type ListedType = keyof typeof ALL;
export type AtomType = ListedType | 'neglog' | 'negentropy' | 'power';

/** Each under its own `type`. */
export const ATOMS: { readonly [Type in ListedType]: Atom<Type> } = ALL;
