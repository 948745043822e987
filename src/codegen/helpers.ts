import built from 'virtual:helper-sources';
import type { HelperName } from '../program/code';
import type * as glue from './glue';
import { Source } from './source';

export type ScriptHelper = HelperName | keyof typeof glue;

/** For what the library does with typed arrays, which ES5 lacks. */
const STAND_INS: Readonly<Record<string, string>> = {
  newBytes: 'function newBytes(n){for(var b=[];b.length<n;){b.push(0)}return b}',
};

const NAMES = built.map(([source]) => source.slice('function '.length, source.indexOf('(')));

/** The text of these helpers and of all that they call, one a line. */
export function helperDeclarations(names: Iterable<ScriptHelper>): Source[] {
  const wanted = new Set<string>(names);
  for (const name of wanted) {
    const [, ...needs] = built[NAMES.indexOf(name)] ?? [];
    for (const index of needs) wanted.add(NAMES[index]);
  }
  return [...wanted].map((name) => new Source(STAND_INS[name] ?? built[NAMES.indexOf(name)][0]));
}
