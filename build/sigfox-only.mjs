import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import ts from 'typescript';
import { errorFunction } from './helper-sources.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

const es5StandIns = {
  name: 'es5-stand-ins',
  setup(bundler) {
    bundler.onLoad({ filter: /shared[\\/]errors\.ts$/ }, () => ({
      contents: `export ${errorFunction('DecodeError')}`,
    }));
  },
};

/** The text of `dist/zergfox.sigfox.js`. */
export async function sigfoxOnlyScript() {
  const { outputFiles } = await build({
    entryPoints: [`${root}src/sigfox-only/index.ts`],
    plugins: [es5StandIns],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const body = outputFiles[0].text.replace(/export \{[^}]*\};\s*$/, '');
  const modern = `var zergfox = (function () { 'use strict'; ${body} return zergfox; })();
    if (typeof module === 'object' && module) module.exports = zergfox;`;
  const compilerOptions = { target: ts.ScriptTarget.ES5, ignoreDeprecations: '6.0' };
  const es5 = ts.transpileModule(modern, { compilerOptions }).outputText;
  const { code } = await transform(es5.replace(/^"use strict";/, ''), {
    target: 'es5',
    minify: true,
  });
  const { version } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));
  // Node-RED's editor type-checks a function node, and would mark this one invalid.
  return `// @ts-nocheck\n// zergfox ${version} for Sigfox format strings, MIT licence\n${code}`;
}

const DECLARATIONS = `/** Decodes hex, bytes or a whole Sigfox callback. Throws a FormatError or a DecodeError. */
declare function zergfox(
  payload: string | object,
  format: string,
  options?: {
    encoding?: 'hex' | 'base64' | 'text' | 'registers';
    partial?: boolean;
    int64?: 'bigint' | 'string';
  },
): Record<string, number | string | boolean | bigint>;
export = zergfox;
`;

export const sigfoxOnly = () => ({
  input: 'src/sigfox-only/index.ts',
  plugins: [
    {
      name: 'sigfox-only',
      load: () => 'export {};',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: 'zergfox.sigfox.d.ts', source: DECLARATIONS });
      },
      renderChunk: async () => ({ code: await sigfoxOnlyScript(), map: null }),
    },
  ],
  output: { file: 'dist/zergfox.sigfox.js' },
});
