import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { helperSources } from './helper-sources.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

function formatSources() {
  const files = readdirSync(`${root}formats`).filter((file) => file.endsWith('.zerg'));
  const ids = files.map((file) => file.slice(0, -'.zerg'.length)).sort();
  return Object.fromEntries(ids.map((id) => [id, readFileSync(`${root}formats/${id}.zerg`, 'utf8').replaceAll('\r\n', '\n')]));
}

/** Serves the modules of `src/virtual.d.ts` to Rollup and to Vitest. */
export function virtualModules({ withFormats = true } = {}) {
  const contents = {
    'virtual:formats': () => (withFormats ? formatSources() : {}),
    'virtual:helper-sources': () => helperSources(`${root}src/runtime`),
    'virtual:version': () => JSON.parse(readFileSync(`${root}package.json`, 'utf8')).version,
  };
  return {
    name: 'virtual-modules',
    resolveId: (id) => (Object.hasOwn(contents, id) ? `\0${id}` : null),
    load(id) {
      const content = id.startsWith('\0virtual:') && contents[id.slice(1)];
      return content ? `export default ${JSON.stringify(content())};` : null;
    },
  };
}
