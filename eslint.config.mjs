import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

// Each folder of src/ may import only from the folders after it.
const LAYERS = ['cli', 'embed', 'builtins', 'compiler', 'runtime', 'syntax', 'values', 'net', 'io', 'text', 'os'];

const importsPointDown = LAYERS.slice(1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [{ regex: `^(\\.\\./)+(${LAYERS.slice(0, index + 1).join('|')})/`, message: 'Imports point down.' }],
      },
    ],
  },
}));

export default ts.config(
  { ignores: ['dist', 'build', 'bench/data'] },
  js.configs.recommended,
  ...ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // Strings hold bytes, so patterns name control characters all the time.
      'no-control-regex': 'off',
      // Heavy dependencies are required on first use, to keep start-up short.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...importsPointDown,
);
