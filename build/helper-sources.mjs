import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { runInNewContext } from 'node:vm';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { toLean } from './helper-sources/lean.mjs';
import { sandboxRewrites } from './helper-sources/sandbox.mjs';

// These hold no helpers: generated code has its own error constructors and no typed arrays.
const HOST_ONLY = ['errors.ts', 'index.ts', 'native.ts'];

const ERROR_CLASSES = ['DecodeError', 'EncodeError'];

const parsed = (code) => ts.createSourceFile('helpers.js', code, ts.ScriptTarget.ES5, true);

function rewritten(code, transformers) {
  const [file] = ts.transform(parsed(code), transformers).transformed;
  return ts.createPrinter().printFile(file);
}

function toEs5(source) {
  const compilerOptions = {
    target: ts.ScriptTarget.ES5,
    module: ts.ModuleKind.ESNext,
    removeComments: true,
    ignoreDeprecations: '6.0',
  };
  return parsed(ts.transpileModule(source, { compilerOptions }).outputText);
}

function namesUsed(node, names = new Set()) {
  if (ts.isIdentifier(node) && node.parent.name !== node) names.add(node.text);
  ts.forEachChild(node, (child) => void namesUsed(child, names));
  return names;
}

/** The value of each top-level constant, as code. A script gets the value in place of the name. */
function constantsOf(files) {
  const declarations = files
    .flatMap((file) => file.statements.filter(ts.isVariableStatement))
    .flatMap((statement) => statement.declarationList.declarations);
  const byName = new Map(declarations.map((constant) => [constant.name.text, constant]));
  if (byName.size !== declarations.length) {
    throw new Error('two runtime constants have the same name');
  }
  const valueOf = (name) => {
    const { initializer } = byName.get(name);
    const others = [...namesUsed(initializer)].filter((other) => byName.has(other));
    const scope = Object.fromEntries(others.map((other) => [other, valueOf(other)]));
    const value = runInNewContext(`(${initializer.getText()})`, scope);
    if (typeof value === 'string' || Number.isFinite(value)) return value;
    throw new Error(`the runtime constant ${name} must be a number or a text`);
  };
  return Object.fromEntries(
    [...byName.keys()].map((name) => [name, JSON.stringify(valueOf(name))]),
  );
}

/** Each function of the code as one line, by its name. */
function oneLineEach(code, constants) {
  const shortened = transformSync(code, { target: 'es5', minifySyntax: true, define: constants });
  const minified = transformSync(rewritten(shortened.code, sandboxRewrites), {
    target: 'es5',
    minifyWhitespace: true,
    minifyIdentifiers: true,
  });
  const functions = parsed(minified.code).statements;
  const names = new Set(functions.map(({ name }) => name.text));
  if (names.size !== functions.length) throw new Error('two runtime helpers have the same name');
  return new Map(functions.map((declaration) => [declaration.name.text, declaration.getText()]));
}

/** ES5 has no classes. */
export const errorFunction = (name) =>
  `function ${name}(message) { var error = Error(message); error.name = "${name}"; return error; }`;

let cached;

/** The functions of `src/runtime` and of the targets' glue. `forms` adds the lean text, if there is one. */
export function helperSources(folder) {
  if (cached) return cached;
  const files = [folder, `${folder}/../codegen/glue`, `${folder}/../messages/portable`]
    .filter((from) => existsSync(from))
    .flatMap((from) => readdirSync(from, { recursive: true }).map((name) => `${from}/${name}`))
    .filter((path) => path.endsWith('.ts') && !HOST_ONLY.includes(basename(path)))
    .sort()
    .map((path) => toEs5(readFileSync(path, 'utf8')));
  const functions = files
    .flatMap((file) => file.statements.filter(ts.isFunctionDeclaration))
    .map((declaration) => declaration.getText().replace(/^export /, ''));
  const code = [...functions, ...ERROR_CLASSES.map(errorFunction)].join('\n');
  const constants = constantsOf(files);
  const helpers = oneLineEach(code, constants);
  const lean = oneLineEach(rewritten(code, [toLean]), constants);
  // The two forms may differ in nothing but the names of their variables.
  cached = [...helpers].map(([name, source]) => {
    const isShorter = lean.get(name).length < source.length;
    return { name, source, forms: isShorter ? [source, lean.get(name)] : [source] };
  });
  return cached;
}
