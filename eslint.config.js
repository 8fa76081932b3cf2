import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

const ONLY_ON_NODE = Object.keys(globals.node).filter((name) => !(name in globals.browser));
const HOST_GLOBALS = [...ONLY_ON_NODE, 'performance', 'setTimeout', 'setInterval'];
const message = 'The core runs in browsers too. Go through the Host of src/base/host.ts.';

export default ts.config(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'sim/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    // .dependency-cruiser.cjs holds the rules on imports.
    files: ['src/**/*.ts', 'sim/**/*.ts'],
    ignores: ['src/host/node/**', 'src/cli/**', 'sim/node/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        { globals: HOST_GLOBALS.map((name) => ({ name, message })), checkGlobalObject: true },
      ],
      'no-restricted-syntax': ['error', { selector: 'MetaProperty, TSQualifiedName[left.name="NodeJS"]', message }],
    },
  },
);
