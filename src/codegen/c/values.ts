import type { Primitive } from '../../program/code';

// What a formula gives, as C expressions.

/** `true` and `false` are the numbers 1 and 0. */
export interface NumberValue {
  readonly kind: 'number';
  readonly code: string;
  readonly type: 'int32_t' | 'int64_t' | 'uint64_t' | 'float' | 'double';
  readonly constant?: number;
  readonly scaling?: Scaling;
}

/** How a number with a fraction follows from an integer. It only rises, or only falls. */
export interface Scaling {
  /** The local that holds the integer. */
  readonly raw: string;
  readonly most: number;
  /** The decoder's result for one value of the integer. */
  valueAt(raw: number): number;
}

/**
 * A value that is one of several constants, each with the C condition that selects it. Exactly one
 * condition is true. Texts and null are held in this way.
 */
export interface Picked {
  readonly kind: 'picked';
  readonly picks: readonly { readonly when: string; readonly value: Primitive }[];
}

export type Value = NumberValue | Picked;

const INT32_MOST = 2 ** 31 - 1;

export const anyOf = (tests: readonly string[]): string =>
  tests.length > 1 ? `(${tests.join(' || ')})` : (tests[0] ?? '0');
export const allOf = (tests: readonly string[]): string => {
  const needed = tests.filter((test) => test !== '1');
  return needed.length > 1 ? `(${needed.join(' && ')})` : (needed[0] ?? '1');
};

export const constantValue = (value: Primitive): Picked => ({
  kind: 'picked',
  picks: [{ when: '1', value }],
});
export const truth = (code: string): NumberValue => ({ kind: 'number', code, type: 'int32_t' });
export const isReal = ({ type }: NumberValue): boolean => type === 'float' || type === 'double';

export function integerTypeFor(least: number | bigint, most: number | bigint): NumberValue['type'] {
  if (least >= -INT32_MOST && most <= INT32_MOST) return 'int32_t';
  return most >= 2 ** 63 && BigInt(most) >= 2n ** 63n ? 'uint64_t' : 'int64_t';
}

/** Without the brackets around the whole of it. */
export function bare(code: string): string {
  let depth = 0;
  for (let index = 0; index < code.length - 1; index++) {
    if (code[index] === '(') depth++;
    if (code[index] === ')') depth--;
    if (depth === 0) return code;
  }
  return code.startsWith('(') && code.endsWith(')') ? bare(code.slice(1, -1)) : code;
}
