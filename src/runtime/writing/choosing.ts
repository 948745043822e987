import type { EncodeError } from '../shared/errors';
import { pathOf, peek, take, type Given } from './given';
import { notAChoice, refused, sentAnyway, someOf } from './refusals';

// Which branch the given values ask for, where one key is not enough to tell.

/** What a branch outputs. An empty member is left out, to keep scripts short. */
export interface Clues {
  /** Keys with a constant value, such as `command = "open"`, and the values that they can have. */
  readonly constants?: Readonly<Record<string, readonly unknown[]>>;
  readonly required?: readonly string[];
  readonly optional?: readonly string[];
}

/** A constant that matches names the branch, so it counts for more than a key. */
export const CONSTANT_WEIGHT = 2;

export const IN_DOUBT = -2;

export function countUnused(from: Given, keys: readonly string[] | undefined): number {
  let count = 0;
  for (let i = 0; keys && i < from.keys.length; i++)
    if (from.unused[i] && keys.indexOf(from.keys[i]) >= 0) count++;
  return count;
}

/**
 * The branch that has the most given keys, and then lacks the fewest. It is -1 if no key
 * is given, and `IN_DOUBT` if several fit alike.
 * With `key`, only branches that have that key count, and the first of equals is taken.
 */
export function bestFit(from: Given, branches: readonly Clues[], key?: string): number {
  let best = -1;
  let mostFound = 0;
  let fewestLacking = 0;
  let isUnnamed = false;
  let isInDoubt = false;
  for (let i = 0; i < branches.length; i++) {
    const constants = branches[i].constants;
    const required = branches[i].required || [];
    const optional = branches[i].optional || [];
    let found = 0;
    let hasKey = key === undefined;
    let lacksConstant = false;
    for (const name in constants) {
      const value = peek(from, name);
      if (value === undefined) lacksConstant = true;
      else if (constants[name].indexOf(value) < 0) found = -Infinity;
      else found += CONSTANT_WEIGHT * countUnused(from, [name]);
      hasKey = hasKey || name === key;
    }
    if (found < 0) continue;
    const present = countUnused(from, required);
    const lacking = required.length - present;
    found += present + countUnused(from, optional);
    hasKey = hasKey || required.indexOf(key as string) >= 0 || optional.indexOf(key as string) >= 0;
    if (!hasKey || !found || found < mostFound) continue;
    const isRival = found === mostFound;
    if (!isRival || lacking < fewestLacking) {
      best = i;
      mostFound = found;
      fewestLacking = lacking;
      isUnnamed = lacksConstant;
      isInDoubt = isRival && isUnnamed;
    } else if (isUnnamed || (key === undefined && lacking === fewestLacking)) {
      isInDoubt = true;
    }
  }
  return isInDoubt ? IN_DOUBT : best;
}

export function needsKey(from: Given, keys: readonly string[]): EncodeError {
  return refused('missing', from.path, 'needs one of the keys ' + someOf(keys), keys);
}

/**
 * Throws if a key that names branches has none of their constants. With `isNeeded`, also if it is
 * not given.
 */
export function checkConstants(from: Given, branches: readonly Clues[], isNeeded: boolean): void {
  const choices: Record<string, unknown[]> = Object.create(null);
  branches.forEach(function (clues) {
    for (const key in clues.constants) {
      const known = choices[key] || [];
      choices[key] = known.concat(
        clues.constants[key].filter(function (value) {
          return known.indexOf(value) < 0;
        }),
      );
    }
  });
  for (const key in choices) {
    const value = peek(from, key);
    const isWrong =
      value === undefined ? isNeeded && choices[key].length > 1 : choices[key].indexOf(value) < 0;
    if (!isWrong) continue;
    take(from, key);
    throw notAChoice(pathOf(from), value, choices[key]);
  }
}

/** Says why `bestFit` found nothing: a constant is wrong or is needed, or else no key is given. */
export function noFit(from: Given, branches: readonly Clues[]): EncodeError {
  checkConstants(from, branches, true);
  const keys: string[] = [];
  branches.forEach(function (clues) {
    const key = Object.keys(clues.constants || {}).concat(
      clues.required || [],
      clues.optional || [],
    )[0];
    if (keys.indexOf(key) < 0) keys.push(key);
  });
  return needsKey(from, keys);
}

/** The value of a tag that was left out, if the other keys leave only one of the branches. */
export function inferred(
  from: Given,
  branches: readonly Clues[],
  values: readonly unknown[],
): unknown {
  const fit = bestFit(from, branches);
  if (fit < 0) checkConstants(from, branches, false);
  return values[fit];
}

/** Uses a key whose value is a constant of the format. It need not be given. */
export function takeConstant(from: Given, key: string, constant: unknown): void {
  const value = take(from, key, constant);
  if (value !== constant) throw notAChoice(pathOf(from), value, [constant]);
}

/** `takeConstant` for a key with `unless`. Other keys must not send what this one declined. */
export function takeUnlessDeclined(from: Given, key: string, constant: unknown): void {
  takeConstant(from, key, constant);
  if (from.declined && from.declined.indexOf(key) >= 0) throw sentAnyway(pathOf(from));
}
