import { changesValue } from '../../ast/steps';
import { orderFlags } from '../../check/order';
import { numberTypeOf } from '../../numbers';
import { constantOf, type PlannedStep, type Reading, type Term } from '../../check/plan';
import { nearestWhole } from '../../runtime/writing/packing';
import { standAlone, variablesIn, type Folder } from '../values/folding';
import { labelValue } from '../values/tables';
import { packed, viewOf, wholeView, type View } from './views';
import type { Conversion, Linear } from './write-plan';

/** JavaScript's bit operators take so many bits. */
export const NARROW_BITS = 32;

/** The order flags of a field that is little-endian, and otherwise as usual. */
export const LITTLE = orderFlags({ little: true });

export interface Narrow {
  readonly width: number;
  readonly least: number;
  readonly most: number;
}

export function rangeOf(width: number, isSigned: boolean): Narrow {
  const least = isSigned ? -(2 ** (width - 1)) : 0;
  return { width, least, most: least + 2 ** width - 1 };
}

/** The width and range of a `uint` or `int` that bit operators can handle. */
export function narrowOf({ shape }: Reading): Narrow | undefined {
  if (shape.kind !== 'number') return undefined;
  const type = numberTypeOf(shape);
  const width = constantOf(shape.bits) ?? Infinity;
  if (type.family !== 'integer' || !type.isBinary || width > NARROW_BITS) return undefined;
  return rangeOf(width, type.bounds(width).min < 0);
}

export const scaleOf = ({ multiplier, divisor }: Linear): number => divisor / multiplier;

/** A number field's value as a view of its own bits, if its steps are formulas that have one. */
export function viewOfReading(folder: Folder, reading: Reading, whole: View): View | undefined {
  const numberOf = (term: Term): number | undefined => {
    const value = variablesIn(term).length ? undefined : folder.valueOf(term, () => null);
    return typeof value === 'number' ? value : undefined;
  };
  let view: View | undefined = whole;
  for (const step of reading.steps.filter(changesValue)) {
    const input: View | undefined = view;
    if (step.kind !== 'formula' || step.inverse || !standAlone([step])) return undefined;
    view = viewOf({ viewOfVariable: () => input, numberOf }, step.value);
  }
  return view;
}

function linearOf(folder: Folder, reading: Reading): Conversion | undefined {
  const { shape, raw } = reading;
  if (shape.kind !== 'number') return undefined;
  const width = constantOf(shape.bits) ?? 1;
  // Only the bits of a `uint` are its value, so no other type can be masked or shifted.
  const type = numberTypeOf(shape);
  const isUnsigned = type.family === 'integer' && type.isBinary && type.bounds(width).min === 0n;
  const view = packed(viewOfReading(folder, reading, wholeView(raw, width, !isUnsigned)));
  if (view?.bits.length !== width) return undefined;
  const { multiplier, divisor, offset, rounds } = view;
  return {
    kind: 'linear',
    multiplier,
    divisor,
    offset,
    rounds,
    isSigned: isUnsigned && view.isSigned,
  };
}

/** The codes that stand for all that the first step can give, if those are few. */
export function codesOf(folder: Folder, first: PlannedStep): readonly number[] | undefined {
  if (first.kind === 'bool') return [0, 1];
  if (first.kind !== 'map') return folder.choicesOf(first)?.codes;
  const outcomes = [
    ...first.entries.map(({ value }) => value),
    ...(first.otherwise ? [first.otherwise] : []),
  ];
  const codes = first.entries.flatMap(({ labels }) =>
    labels.map((label) => labelValue(label, first.it.type)),
  );
  const isListed = outcomes.every(({ kind }) => kind === 'literal');
  return isListed && codes.length && codes.every((raw) => typeof raw === 'number')
    ? codes
    : undefined;
}

/** How a number field's value becomes its raw value, where that is one of the usual ways. */
export function conversionOf(folder: Folder, reading: Reading): Conversion | undefined {
  const changes = reading.steps.filter(changesValue);
  const [first] = changes;
  const hasInverse = changes.some((step) => step.kind === 'formula' && step.inverse);
  if (reading.shape.kind !== 'number' || hasInverse || !standAlone(changes)) return undefined;
  if (changes.length === 1 && first.kind === 'bool') return { kind: 'bool' };
  if (changes.length === 1 && first.kind === 'flags') {
    const bits = first.entries.flatMap(({ labels }) => labels.map((label) => Number(label.first)));
    const names = first.entries.flatMap(({ labels, value }) =>
      labels.map(() => folder.valueOf(value, () => null)),
    );
    return names.every((name) => typeof name === 'string')
      ? { kind: 'flags', names, bits }
      : undefined;
  }
  const codes = first && codesOf(folder, first);
  if (!codes) return linearOf(folder, reading);
  // Arithmetic after a table would have to round, and a list or an object has no simple match.
  const picks = changes.slice(1).every((step) => step.kind === 'map' || folder.choicesOf(step));
  const table = folder.tableOf(reading, codes);
  return picks && table.codes.length ? { kind: 'table', ...table } : undefined;
}

/** The raw value for a constant of the format, if there is one. */
export function rawFor(conversion: Conversion | undefined, value: unknown): number | undefined {
  if (conversion?.kind === 'bool') return typeof value === 'boolean' ? Number(value) : undefined;
  if (conversion?.kind === 'table')
    return conversion.codes[conversion.values.findIndex((other) => other === value)];
  if (conversion?.kind !== 'linear' || conversion.isSigned || typeof value !== 'number')
    return undefined;
  const scale = scaleOf(conversion);
  const raw = (value - conversion.offset) * scale;
  return conversion.rounds ? nearestWhole(raw, conversion.offset * scale) : raw;
}
