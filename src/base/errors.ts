/** The problem or an option is wrong. The message names the place and the fix. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
