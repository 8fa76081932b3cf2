/** The largest input that is read. Anything beyond is refused before memory is set aside for it. */
export const LIMITS = {
  variables: 5_000_000,
  constraints: 5_000_000,
  /** Including those of default matrices, of single numbers that stand for `c`, and of the graph. */
  nonzeros: 50_000_000,
  /** Of all inputs together. */
  inputEntries: 10_000,
  /** Of one array that a formula works out. A sparse matrix of numbers may have this many rows and columns. */
  arrayEntries: 5_000_000,
  /** Of all loops together, counting the innermost. */
  loopPasses: 5_000_000,
  /** Those that are handled while the formulas are multiplied out. */
  formulaTerms: 50_000_000,
  nesting: 64,
  fileBytes: 256 * 2 ** 20,
  /** In one CSV file, empty or not. */
  tableCells: 10_000_000,
  /** The YAML parser needs far more memory for each token than the JSON parser. */
  yamlTokens: 4_000_000,
  /** The values that a YAML file's aliases stand for. */
  aliasedValues: 5_000_000,
  /** An affine set is factorised as a dense matrix: rows * columns, and that times the smaller of the two. */
  affineEntries: 5_000_000,
  affineWork: 250_000_000,
} as const;
