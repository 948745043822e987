import { readFileSync } from 'node:fs';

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

export const nodeRedEditor = (plugins, onwarn) => ({
  input: 'src/node-red/editor/index.ts',
  plugins: [...plugins(), asEditorHtml()],
  onwarn,
  output: { file: 'dist/node-red/zergfox.html', format: 'iife' },
});
