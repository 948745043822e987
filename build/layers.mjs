import { dirname, relative, resolve, sep } from 'node:path';

const SHARED = 'src/runtime/shared';
const READING = [SHARED, 'src/runtime/reading'];
const RUNNING = [...READING, 'src/runtime/hosts'];
const WRITING = [...RUNNING, 'src/runtime/writing'];
const PLAN = [SHARED, 'src/ast', 'src/check'];
const PUBLIC = ['src/index', 'src/formats'];
const MESSAGES = ['src/messages', 'src/records'];
const HOST = [SHARED, ...PUBLIC, ...MESSAGES, 'src/catalogue'];
/** These turn a public `Explanation` into rows and words, for the terminal and the page alike. */
const PICTURES = ['src/explain/parts', 'src/explain/rows', 'src/explain/wording'];

/**
 * What each folder or file may import besides itself. Each names only what stands above it, so
 * there is no cycle. A file belongs to the first entry that holds it.
 */
const LAYERS = {
  grammar: ['chevrotain'],
  [SHARED]: [],
  'src/runtime/reading': [SHARED],
  'src/runtime/hosts': READING,
  'src/runtime/writing': RUNNING,
  'src/runtime/solver': WRITING,
  'src/runtime': [],
  'src/program': ['src/runtime'],
  'src/numbers': [SHARED, 'src/program'],
  'src/ast': [SHARED, 'src/numbers'],
  'src/syntax': ['chevrotain', 'grammar', SHARED, 'src/numbers', 'src/ast'],
  'src/check': [SHARED, 'src/numbers', 'src/ast'],
  'src/engine': [...PLAN, ...RUNNING, 'src/numbers', 'src/program'],
  'src/encode': [...PLAN, 'src/runtime', 'src/numbers', 'src/program', 'src/engine'],
  'src/explain': [...PLAN, ...RUNNING, 'src/numbers', 'src/program', 'src/engine'],
  'src/messages': [SHARED],
  'src/codegen': [
    ...PLAN,
    'src/runtime',
    'src/numbers',
    'src/program',
    'src/engine',
    'src/encode',
    'src/messages',
    'virtual:helper-sources',
  ],
  'src/parts': [SHARED],
  'src/catalogue': [SHARED, 'virtual:'],
  'src/api': [
    ...PLAN,
    'src/runtime',
    'src/syntax',
    'src/program',
    'src/engine',
    'src/encode',
    'src/explain',
    'src/codegen',
    'src/catalogue',
    'src/parts',
    'virtual:',
  ],
  'src/convert': [...PLAN, 'chevrotain', 'grammar', 'src/syntax', 'src/api'],
  'src/index': [SHARED, 'src/ast', 'src/explain', 'src/codegen', 'src/messages', 'src/api'],
  'src/formats': ['src/catalogue', 'virtual:formats'],
  'src/sigfox-parser': [SHARED, 'src/syntax', 'src/api'],
  'src/sigfox-only': [SHARED, 'grammar/sigfox-patterns', 'src/syntax/sigfox'],
  'src/entries': ['src/api/format-error', 'src/index', 'src/sigfox-parser'],
  'src/records': [...HOST, 'src/api/cache', 'src/api/codec'],
  'src/files': [...HOST, 'node:', 'csv-parse'],
  'src/compare': [
    ...PLAN,
    'src/runtime',
    'src/syntax/lines',
    'src/engine',
    'src/explain',
    'src/api',
    'node:',
  ],
  'src/lambda': [...HOST, 'node:'],
  'src/node-red': [...HOST, 'node:'],
  'src/cli': [
    ...HOST,
    ...PICTURES,
    'src/files',
    'src/api/solver-notes',
    'src/compare',
    'src/convert',
    'node:',
    'commander',
    'csv-parse',
    'smol-toml',
    'yaml',
    'virtual:version',
  ],
  // Its editor colours text with the real lexers.
  'src/playground': [
    ...HOST,
    ...PICTURES,
    '@codemirror',
    'chevrotain',
    'grammar',
    'src/convert',
    'src/syntax/detect',
    'src/ast/limits',
    'src/check/checksums',
    'src/check/quantities',
  ],
};

const isIn = (path, layer) =>
  path === layer || path.startsWith(layer.endsWith(':') ? layer : `${layer}/`);

/** An ESLint rule. */
export const oneDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const named = (path) => relative(context.cwd, path).replaceAll(sep, '/').replace(/\.ts$/, '');
    const layer = Object.keys(LAYERS).find((name) => isIn(named(context.filename), name));
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      const target = source.value.startsWith('.')
        ? named(resolve(dirname(context.filename), source.value))
        : source.value;
      if (layer && [layer, ...LAYERS[layer]].some((allowed) => isIn(target, allowed))) return;
      const message = layer
        ? `${layer} may not import ${target}; see build/layers.mjs`
        : 'this folder has no place in build/layers.mjs';
      context.report({ node: source, message });
    };
    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration':
        check,
    };
  },
};
