import { rmSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { nodeRed } from './build/node-red.mjs';
import { playground } from './build/playground.mjs';
import { minify, typescript } from './build/transpile.mjs';
import { virtualModules } from './build/virtual.mjs';

rmSync('dist', { recursive: true, force: true });

const plugins = (options) => [virtualModules(options), nodeResolve({ extensions: ['.ts', '.mjs', '.js'] }), commonjs(), typescript()];

// lodash's CommonJS probes and Chevrotain's import cycles are theirs, and harmless.
function onwarn(warning) {
  if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
}

const library = (format, extension, input) => ({
  input: { formats: 'src/formats.ts', lambda: 'src/lambda/index.ts', ...input },
  external: [/^node:/],
  plugins: plugins(),
  onwarn,
  output: { dir: 'dist', format, exports: 'auto', entryFileNames: `[name].${extension}`, chunkFileNames: `chunks/[name]-[hash].${extension}` },
});

// `exports` is set too, so that a Lambda file can paste this and go on to `exports.handler = ...`.
const EXPORT_IF_COMMONJS = 'if (typeof module === "object" && module && typeof exports === "object") module.exports = exports = zergfox;';

export default [
  library('es', 'mjs', { index: 'src/index.ts', 'sigfox-parser': 'src/sigfox-parser.ts' }),
  library('cjs', 'cjs', { index: 'src/entries/index-function.ts', 'sigfox-parser': 'src/entries/sigfox-parser-function.ts', cli: 'src/cli/main.ts' }),
  {
    input: 'src/entries/index-function.ts',
    plugins: [...plugins({ withFormats: false }), minify()],
    onwarn,
    output: { file: 'dist/zergfox.js', format: 'iife', name: 'zergfox', footer: EXPORT_IF_COMMONJS },
  },
  ...nodeRed(plugins, onwarn),
  playground(),
];
