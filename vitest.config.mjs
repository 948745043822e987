import { defineConfig } from 'vitest/config';
import { virtualModules } from './build/virtual.mjs';

export default defineConfig({
  plugins: [virtualModules()],
  test: {
    // test/system needs Debian's tools, and has a script of its own.
    include: ['test/**/*.test.{mjs,ts}'],
    exclude: ['test/system/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
