import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { build, transform } from 'esbuild';
import { virtualModules } from './virtual.mjs';

const read = (name) => readFileSync(`src/playground/${name}`, 'utf8');

function virtualForEsbuild() {
  const { resolveId, load } = virtualModules();
  return {
    name: 'virtual-modules',
    setup(bundler) {
      bundler.onResolve({ filter: /^virtual:/ }, ({ path }) => ({ path, namespace: 'virtual' }));
      bundler.onLoad({ filter: /./, namespace: 'virtual' }, ({ path }) => ({ contents: load(resolveId(path)) }));
    },
  };
}

/** The page is passed around alone, so it carries the licences of all that it holds. */
function notices(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const owners = new Map([[readFileSync('LICENSE', 'utf8'), ['zergfox']]]);
  for (const folder of [...folders].sort()) {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file`);
    const text = readFileSync(`${folder}/${file}`, 'utf8');
    owners.set(text, [...(owners.get(text) ?? []), folder.split('node_modules/').at(-1)]);
  }
  return [...owners].map(([text, names]) => `${names.join(', ')}\n\n${text.trim()}`).join('\n\n\n').replaceAll('-->', '-- >');
}

// esbuild alone bundles this, since Rollup takes several seconds over CodeMirror.
export async function playgroundPage() {
  const { outputFiles, metafile } = await build({
    entryPoints: ['src/playground/main.ts'],
    plugins: [virtualForEsbuild()],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  // esbuild escapes `</script`. This is the other text that can change where an inline script ends.
  const script = outputFiles[0].text.replaceAll('<!--', '\\x3c!--');
  const slots = {
    script,
    hash: createHash('sha256').update(script).digest('base64'),
    style: (await transform(['page.css', 'editor.css', 'results.css'].map(read).join(''), { loader: 'css', minify: true })).code,
    notices: notices(Object.keys(metafile.inputs)),
  };
  return read('page.html').replace(/\{\{(\w+)\}\}/g, (_, name) => slots[name]);
}

export const playground = () => ({
  input: 'src/playground/page.html',
  plugins: [{ name: 'playground', load: () => 'export {};', renderChunk: async () => ({ code: await playgroundPage(), map: null }) }],
  output: { file: 'dist/playground.html' },
});
