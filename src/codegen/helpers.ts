import built from 'virtual:helper-sources';
import type { HelperName } from '../program/code';
import type * as glue from './glue';
import { Source } from './source';

export type ScriptHelper = HelperName | keyof typeof glue;

const errorMaker = (name: string): string => `function ${name}(m){var e=Error(m);e.name="${name}";return e}`;

/** For what the library does with classes and typed arrays, which ES5 lacks. */
const STAND_INS: Readonly<Record<string, string>> = {
  DecodeError: errorMaker('DecodeError'),
  EncodeError: errorMaker('EncodeError'),
  newBytes: 'function newBytes(n){for(var b=[];b.length<n;){b.push(0)}return b}',
};

/** The text of these helpers and of all that they call, one a line. */
export function helperDeclarations(names: Iterable<ScriptHelper>): Source[] {
  const wanted = new Set<string>(names);
  for (const name of wanted) for (const other of built[name]?.needs ?? []) wanted.add(other);
  return [...wanted].map((name) => new Source(STAND_INS[name] ?? built[name].source));
}
