import { transform } from 'esbuild';

/** Strips types. `npm run typecheck` is what checks them. */
export const typescript = () => ({
  name: 'typescript',
  async transform(source, id) {
    if (!id.endsWith('.ts')) return null;
    const { code } = await transform(source, { loader: 'ts', target: 'es2022', sourcefile: id });
    return { code, map: null };
  },
});

export const minify = () => ({
  name: 'minify',
  async renderChunk(source) {
    const { code } = await transform(source, { minify: true, target: 'es2022', legalComments: 'none' });
    return { code, map: null };
  },
});
