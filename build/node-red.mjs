import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

// The node shares the library's build instead of holding a second copy of the core.
const LIBRARY = { [resolve('src/index.ts')]: '../index.cjs', [resolve('src/formats.ts')]: '../formats.cjs' };

const useLibrary = () => ({
  name: 'use-library',
  resolveId(source, importer) {
    const id = importer && LIBRARY[`${resolve(importer, '..', source)}.ts`];
    return id ? { id, external: true } : null;
  },
});

const editorFile = (name) => readFileSync(`src/node-red/editor/${name}`, 'utf8');

// Node-RED takes the editor's half of a node as one HTML file, named like the runtime's half.
const asEditorHtml = () => ({
  name: 'editor-html',
  renderChunk: (script) => ({
    code: [
      `<script type="text/javascript">\n${script}\n</script>`,
      `<script type="text/html" data-template-name="zergfox">`,
      `<style>\n${editorFile('style.css')}</style>\n${editorFile('form.html')}</script>`,
      `<script type="text/html" data-help-name="zergfox">\n${editorFile('help.html')}</script>`,
    ].join('\n\n'),
    map: null,
  }),
});

export const nodeRed = (plugins, onwarn) => [
  {
    input: 'src/node-red/index.ts',
    external: [/^node:/],
    makeAbsoluteExternalsRelative: false,
    plugins: [useLibrary(), ...plugins()],
    onwarn,
    output: { file: 'dist/node-red/zergfox.js', format: 'cjs', exports: 'default' },
  },
  {
    input: 'src/node-red/editor/index.ts',
    plugins: [...plugins(), asEditorHtml()],
    onwarn,
    output: { file: 'dist/node-red/zergfox.html', format: 'iife' },
  },
];
