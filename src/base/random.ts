/** Numbers from 0 up to 1 that are the same on every machine, for searches that must repeat. Not for statistics. */
export function repeatableRandom(): () => number {
  const [factor, modulus] = [48271, 2 ** 31 - 1];
  let state = 20220531;
  return () => (state = (factor * state) % modulus) / modulus;
}
