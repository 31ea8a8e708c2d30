import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layout } from './scripts/layout-rules.mjs';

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
    plugins: { layout },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'layout/imports-point-down': 'error',
      'layout/topics-only': 'error',
    },
  },
);
