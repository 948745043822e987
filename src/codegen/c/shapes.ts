import { changesValue } from '../../ast/steps';
import { constantOf, type Reading } from '../../check/plan';
import { Refusal, type Conversion, type Linear, type StepOf } from '../../encode/plan/write-plan';
import { isPrimitive } from '../../encode/values/folding';
import { integerBounds } from '../../encode/values/numbers';
import { constantAssertOf } from '../../encode/values/steps';
import { labelValue } from '../../encode/values/tables';
import { numberTypeOf, TWO_HALVES } from '../../numbers';
import type { Primitive } from '../../program/code';
import type { Real } from './text';

// The C type of each kind of value.

/** `codes` has the raw value of each name, where there is one. */
export type Shape =
  | {
      readonly kind: 'integer';
      readonly least: bigint;
      readonly most: bigint;
      readonly codes?: ReadonlyMap<Primitive, number>;
    }
  | { readonly kind: 'real'; readonly type: Real }
  | { readonly kind: 'bool' }
  | { readonly kind: 'enum'; readonly codes: ReadonlyMap<Primitive, number | undefined> }
  | { readonly kind: 'text'; readonly isString: boolean; readonly size?: number }
  | { readonly kind: 'object'; readonly members: Map<string, Member>; readonly taken: Set<string> }
  | { readonly kind: 'list'; readonly item: Member; count?: number };

export interface Member {
  /** The keys that lead to it, for the names of its constants. */
  readonly path: readonly string[];
  /** Empty for an item of a list. */
  readonly name: string;
  shape?: Shape;
  unit?: string;
  description?: string;
  /** It has a `has_` flag beside it. */
  hasFlag: boolean;
  /** It has an `_is_null` flag beside it. */
  isNullable: boolean;
  /** The code uses it. Other members are left out. */
  isUsed: boolean;
}

/** A `float` holds integers of so many bits exactly. */
const FLOAT_BITS = 24;
/** Scaling a `float` rounds it up to four times. Up to here, all that stays under half a step. */
const MOST_FLOAT_STEPS = 2 ** 21;

export function shapeOfValues(values: readonly Primitive[], codes?: readonly number[]): Shape {
  if (values.every((value) => typeof value === 'boolean')) return { kind: 'bool' };
  if (!values.every((value) => typeof value === 'number'))
    return { kind: 'enum', codes: new Map(values.map((value, index) => [value, codes?.[index]])) };
  if (!values.every(Number.isSafeInteger)) return { kind: 'real', type: 'float' };
  return { kind: 'integer', least: BigInt(Math.min(...values)), most: BigInt(Math.max(...values)) };
}

function shapeOfLinear(
  { multiplier, divisor, offset }: Linear,
  least: bigint,
  most: bigint,
): Shape {
  const step = multiplier / divisor;
  // Both the raw number and the value, counted in steps, must be precise.
  const rawEnds = [Number(least), Number(most)];
  const counts = [...rawEnds, ...rawEnds.map((raw) => raw + offset / step)];
  const fitsFloat = counts.every((count) => Math.abs(count) <= MOST_FLOAT_STEPS);
  const givesIntegers = [step, offset].every(Number.isSafeInteger) && step > 0;
  const largest = Math.max(...counts.map((count) => Math.abs(count * step)));
  const needsInteger =
    (!fitsFloat || largest > 2 ** FLOAT_BITS) && largest <= Number.MAX_SAFE_INTEGER;
  // A `double` is only a `float` on the AVR, so whole numbers are better off as integers.
  const isInteger = givesIntegers && (step === 1 || needsInteger);
  if (!isInteger) return { kind: 'real', type: fitsFloat ? 'float' : 'double' };
  const valueOf = (raw: bigint): bigint => raw * BigInt(step) + BigInt(offset);
  return { kind: 'integer', least: valueOf(least), most: valueOf(most) };
}

export function shapeOfConversion(conversion: Conversion, least: bigint, most: bigint): Shape {
  switch (conversion.kind) {
    case 'bool':
      return { kind: 'bool' };
    case 'table':
      return shapeOfValues(conversion.values, conversion.codes);
    case 'flags':
      return {
        kind: 'integer',
        least,
        most,
        codes: new Map(conversion.names.map((name, index) => [name, 2 ** conversion.bits[index]])),
      };
    case 'linear':
      return shapeOfLinear(conversion, least, most);
  }
}

/** For an `enum` whose `default` is `(it)`: the member is the code, and the names are constants. */
export function namedCodesOf({ steps }: Reading): Map<Primitive, number> | undefined {
  const [step, other] = steps.filter(changesValue);
  if (
    step?.kind !== 'map' ||
    other ||
    step.otherwise?.kind !== 'variable' ||
    step.otherwise.variable !== step.it
  )
    return undefined;
  const codes = new Map<Primitive, number>();
  for (const { labels, value } of step.entries) {
    const code = labelValue(labels[0], step.it.type);
    if (value.kind !== 'literal' || typeof value.value !== 'string' || typeof code !== 'number')
      return undefined;
    if (!codes.has(value.value)) codes.set(value.value, code);
  }
  return codes;
}

/**
 * The conversion of a field, with the value that an `enum` gives for all other codes. That one has
 * no code.
 */
function withOtherwise(shape: Shape, { steps }: Reading): Shape {
  const last = steps.filter(changesValue).at(-1);
  const other =
    last?.kind === 'map' && last.otherwise?.kind === 'literal' ? last.otherwise.value : undefined;
  if (!isPrimitive(other)) return shape;
  if (shape.kind === 'enum')
    return { kind: 'enum', codes: new Map([[other, undefined], ...shape.codes]) };
  return merged(shape, shapeOfValues([other])) ?? shape;
}

export function shapeOfField({ reading, conversion, span }: StepOf<'field'>): Shape {
  const { shape } = reading;
  if (shape.kind === 'text') {
    const { form, extent, charset } = shape;
    const isPlain =
      form !== 'decimal' &&
      !charset &&
      extent.kind !== 'while' &&
      !reading.steps.some((step) => step !== constantAssertOf(reading));
    if (!isPlain)
      throw new Refusal(
        span,
        'a text with a table, a formula, a test or a charset, or a number in ASCII',
      );
    return {
      kind: 'text',
      isString: form === 'string',
      size: extent.kind === 'bytes' ? constantOf(extent.size) : undefined,
    };
  }
  if (shape.kind === 'group') throw new Refusal(span, 'this field');
  const type = numberTypeOf(shape);
  const width = type.family === 'varying' ? TWO_HALVES : (constantOf(shape.bits) ?? Infinity);
  const codes = namedCodesOf(reading);
  if (width > TWO_HALVES)
    throw new Refusal(span, 'a number of over 64 bits, or of a width that varies');
  if (!conversion && !codes)
    throw new Refusal(span, 'a formula that is not linear, or a table of formulas');
  if (type.family === 'fraction') {
    if (type.mayBeNull || conversion?.kind !== 'linear')
      throw new Refusal(span, 'an `sfloat`, or a `float` with a table');
    return { kind: 'real', type: width === TWO_HALVES ? 'double' : 'float' };
  }
  const { min, max } = integerBounds(reading, shape)?.all ?? { min: 0n, max: 0n };
  if (!conversion) return { kind: 'integer', least: min, most: max, codes };
  if (conversion.kind === 'flags' && width > 32) throw new Refusal(span, '`flags` of over 32 bits');
  const half = conversion.kind === 'linear' && conversion.isSigned ? (max + 1n) / 2n : 0n;
  return withOtherwise(shapeOfConversion(conversion, min - half, max - half), reading);
}

/** The shape that holds the values of both, for a key that several branches output. */
export function merged(a: Shape, b: Shape): Shape | undefined {
  if (a.kind === 'integer' && b.kind === 'integer') {
    if (JSON.stringify([...(a.codes ?? [])]) !== JSON.stringify([...(b.codes ?? [])]))
      return undefined;
    return {
      ...a,
      least: a.least < b.least ? a.least : b.least,
      most: a.most > b.most ? a.most : b.most,
    };
  }
  const numbers = [a, b].filter(
    (shape) => shape.kind === 'real' || (shape.kind === 'integer' && !shape.codes),
  );
  if (numbers.length === 2) {
    const isWide = (shape: Shape): boolean =>
      shape.kind === 'integer'
        ? shape.most - shape.least >= 2 ** FLOAT_BITS
        : shape.kind === 'real' && shape.type === 'double';
    return { kind: 'real', type: numbers.some(isWide) ? 'double' : 'float' };
  }
  if (a.kind === 'enum' && b.kind === 'enum') {
    const values = [...new Set([...a.codes.keys(), ...b.codes.keys()])];
    return {
      kind: 'enum',
      codes: new Map(values.map((value) => [value, a.codes.get(value) ?? b.codes.get(value)])),
    };
  }
  if (a.kind === 'text' && b.kind === 'text')
    return a.isString === b.isString && a.size === b.size ? a : undefined;
  return a.kind === b.kind ? a : undefined;
}

/**
 * The number that stands for each value of an enum. It is the raw code where every value has its
 * own. Otherwise 0 is kept for "none".
 */
export function numbersOf({ codes }: Shape & { kind: 'enum' }): Map<Primitive, number> {
  const raws = [...codes.values()].filter((code) => code !== undefined);
  const keepsCodes =
    raws.length > 0 &&
    raws.length >= codes.size - 1 &&
    new Set(raws).size === raws.length &&
    Math.min(...raws) >= 0;
  const spare = Math.max(...raws) + 1;
  return new Map(
    [...codes].map(([value, code], index) => [value, keepsCodes ? (code ?? spare) : index + 1]),
  );
}
