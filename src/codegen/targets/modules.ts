import type { Script, Target } from '../script';
import { joined, js, type Source } from '../source';
import { outcome } from './function';

function moduleText(script: Script, exported: (names: Source[]) => Source): Source {
  const functions = [
    js`function decode(payload, options) {\n  return ${script.helper('valuesOf')}(tryDecode(payload, options), options);\n}`,
    js`function tryDecode(payload, options) {\n  return ${outcome(script)};\n}`,
  ];
  return joined([...functions, exported([js`decode`, js`tryDecode`]), script.declarations()], '\n\n');
}

export const esm: Target = {
  title: 'ES module',
  usage: 'Save it as a .mjs file, and import { decode } from it.',
  write: (script) => moduleText(script, (names) => js`export { ${joined(names, ', ')}, decode as default };`),
};

export const cjs: Target = {
  title: 'CommonJS module',
  usage: 'Save it as a .cjs file, and take { decode } from require().',
  // Node.js finds the names for `import` only in assignments to `exports`.
  write: (script) =>
    js`"use strict";\n\n${moduleText(script, (names) => joined([js`module.exports = decode;`, ...names.map((name) => js`module.exports.${name} = ${name};`)], '\n'))}`,
};
