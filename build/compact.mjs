import { transform } from 'esbuild';
import { minifySync } from 'oxc-minify';

// Node.js reads all of a file before it runs any, so less text starts sooner.

/** The names of functions and classes stay, for stack traces. In an ES module esbuild drops them. */
const shortLocals = {
  name: 'short-locals',
  renderChunk(text, { fileName }) {
    const options = { mangle: { toplevel: false }, compress: false, sourcemap: true };
    const { code, map, errors } = minifySync(fileName, text, options);
    if (errors.length > 0) this.error(errors[0].message);
    return { code, map };
  },
};

/** Lines stay short, since Node.js prints the whole line of an error that nobody catches. */
const shortSyntax = {
  name: 'short-syntax',
  renderChunk: (code) =>
    transform(code, {
      minifyWhitespace: true,
      minifySyntax: true,
      lineLimit: 160,
      target: 'es2022',
      legalComments: 'none',
      sourcemap: true,
    }),
};

export const compact = () => [shortLocals, shortSyntax];
