import helperSources from 'virtual:helper-sources';
import type { HelperName } from '../program/code';
import type * as glue from './glue';
import { Source } from './source';

export type ScriptHelper = HelperName | keyof typeof glue;

/** For what the library does with typed arrays, which ES5 lacks. */
const STAND_INS: Readonly<Record<string, string>> = {
  newBytes: 'function newBytes(n){for(var b=[];b.length<n;){b.push(0)}return b}',
};

interface Helper {
  readonly source: string;
  readonly needs: readonly string[];
}

function helpersByName(): Map<string, Helper> {
  const built = helperSources();
  const names = built.map(([source]) => source.slice('function '.length, source.indexOf('(')));
  return new Map(built.map(([source, ...needs], index) => [names[index], { source, needs: needs.map((other) => names[other]) }]));
}

let helpers: Map<string, Helper> | undefined;

/** The text of these helpers and of all that they call, one a line. */
export function helperDeclarations(names: Iterable<ScriptHelper>): Source[] {
  const known = (helpers ??= helpersByName());
  const wanted = new Set<string>(names);
  for (const name of wanted) for (const other of known.get(name)?.needs ?? []) wanted.add(other);
  return [...wanted].map((name) => new Source(STAND_INS[name] ?? (known.get(name) as Helper).source));
}
