import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { oneDirection } from './build/layers.mjs';

export default tseslint.config(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{cjs,cts}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts', 'grammar/**/*.ts'],
    plugins: { layers: { rules: { 'one-direction': oneDirection } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'layers/one-direction': 'error',
    },
  },
);
