import { changesValue } from '../../ast/steps';
import { constantOf, type NumberShape, type Reading } from '../../check/plan';
import { rangeOf, rawFor, scaleOf } from '../../encode/plan/conversions';
import { maskOf } from '../../encode/plan/knowledge';
import {
  Refusal,
  type Conversion,
  type Linear,
  type Piece,
  type Size,
  type StepOf,
} from '../../encode/plan/write-plan';
import { integerBounds } from '../../encode/values/numbers';
import { constantAssertOf, markersOf } from '../../encode/values/steps';
import { numberTypeOf, type Bounds, type NumberEncoding } from '../../numbers';
import type { Primitive } from '../../program/code';
import { numbersOf, type Member, type Shape } from './shapes';
import { packText } from './pack-texts';
import { flagOf, type Packing, type Slot } from './packing';
import { hex, integer, integerType, real } from './text';
import { anyOf, constantValue, integerTypeFor, type NumberValue, type Value } from './values';

type Field = StepOf<'field'>;

/** The C for a constant value of a member. */
export function spelled(header: Packing['header'], member: Member, value: Primitive): string {
  const { shape } = member;
  if (shape?.kind === 'real') return real(Number(value), shape.type);
  if (shape?.kind === 'bool') return String(value);
  return header.constantsOf(member).get(value) ?? integer(Number(value));
}

/** The tests for a value outside `bounds`, less those that its type rules out. */
function outside(
  code: string,
  bounds: Bounds,
  { least, most }: { least: bigint; most: bigint },
): string {
  const type = integerType(least, most);
  const below = bounds.min > type.least ? [`${code} < ${integer(bounds.min)}`] : [];
  return anyOf([...below, ...(bounds.max < type.most ? [`${code} > ${integer(bounds.max)}`] : [])]);
}

function integerRaw(
  packing: Packing,
  code: string,
  shape: Shape & { kind: 'integer' },
  { multiplier, divisor, offset: shift }: Linear,
  bounds: Bounds,
): string {
  const step = BigInt(multiplier / divisor);
  const offset = BigInt(shift);
  // A value that is less than half a step beyond an end is rounded to that end.
  const slack = (step - 1n) / 2n;
  const min = bounds.min * step + offset - slack;
  const max = bounds.max * step + offset + slack;
  packing.failIf(outside(code, { min, max }, shape), 'RANGE');
  if (step === 1n && !offset) return code;
  const reach = [min, max, min - offset - step, max - offset + step].sort((a, b) => Number(a - b));
  const type = integerTypeFor(reach[0], reach[3]);
  const moved = offset ? `(${type})${code} - ${integer(offset)}` : `(${type})${code}`;
  if (step === 1n) return moved;
  const excess = packing.declare(type, 'excess', moved);
  return `(${excess} + (${excess} < 0 ? -${step / 2n} : ${step / 2n})) / ${step}`;
}

function linearRaw(
  packing: Packing,
  { member: { shape }, code }: Slot,
  linear: Linear,
  bounds: Bounds,
): string {
  if (shape?.kind === 'integer') return integerRaw(packing, code, shape, linear, bounds);
  const type = shape?.kind === 'real' ? shape.type : 'double';
  const scale = scaleOf(linear);
  const moved = linear.offset ? `(${code} - ${real(linear.offset, type)})` : code;
  const half = real(0.5, type);
  const product = scale === 1 ? moved : `${moved} * ${real(scale, type)}`;
  const scaled = packing.declare(type, 'scaled', bounds.min < 0 ? product : `${product} + ${half}`);
  if (bounds.min < 0) packing.lines.add(`${scaled} += ${scaled} < 0 ? -${half} : ${half};`);
  // Written so that NaN fails too.
  const least = bounds.min < 0 ? Number(bounds.min) - 1 : 0;
  packing.failIf(
    `!(${scaled} > ${real(least, type)} && ${scaled} < ${real(Number(bounds.max) + 1, type)})`,
    'RANGE',
  );
  return scaled;
}

function tableRaw(
  packing: Packing,
  { member, code }: Slot,
  { values, codes }: Conversion & { kind: 'table' },
  type: string,
): string {
  const { shape } = member;
  const tests = values.map((value) => `${code} == ${spelled(packing.header, member, value)}`);
  const numbers = shape?.kind === 'enum' ? numbersOf(shape) : undefined;
  if (values.every((value, index) => numbers?.get(value) === codes[index])) {
    const most = BigInt(Math.max(...(numbers?.values() ?? [])));
    const isCounting = codes.every((raw, index) => raw === index);
    packing.failIf(
      isCounting
        ? outside(code, { min: 0n, max: BigInt(codes.length - 1) }, { least: 0n, most })
        : `!${anyOf(tests.map((test) => `(${test})`))}`,
      'RANGE',
    );
    return code;
  }
  const raw = packing.declare(type, 'code', '0');
  const choices = codes.map((number, index) => ({
    test: tests[index],
    write: () => packing.lines.add(`${raw} = ${integer(number)};`),
  }));
  packing.branches([...choices, { write: () => packing.fail('RANGE') }]);
  return raw;
}

/** A local that holds the raw integer for a member, once its range is checked. */
function rawOf(
  packing: Packing,
  slot: Slot,
  conversion: Conversion | undefined,
  all: Bounds,
): string {
  const half =
    conversion?.kind === 'linear' && conversion.isSigned && all.min === 0n
      ? (all.max + 1n) / 2n
      : 0n;
  const bounds = { min: all.min - half, max: all.max - half };
  const { name: type } = integerType(bounds.min, bounds.max);
  const unscaled = { multiplier: 1, divisor: 1, offset: 0, rounds: false };
  let raw = slot.code;
  if (conversion?.kind === 'table') raw = tableRaw(packing, slot, conversion, type);
  else if (conversion?.kind === 'linear') raw = linearRaw(packing, slot, conversion, bounds);
  else if (!conversion) raw = linearRaw(packing, slot, unscaled, bounds);
  if (conversion?.kind === 'flags')
    packing.failIf(
      `${raw} & ${hex(~conversion.bits.reduce((mask, bit) => mask | (1 << bit), 0))}`,
      'RANGE',
    );
  return packing.declare(
    type,
    slot.member.name || 'item',
    `(${type})${raw.includes(' ') ? `(${raw})` : raw}`,
  );
}

const unsignedType = (width: number): string => integerType(0n, 2n ** BigInt(width) - 1n).name;

type IntegerWriter = (packing: Packing, raw: string, width: number, order: number) => void;

const binary: IntegerWriter = (packing, raw, width, order) =>
  packing.put(`(${unsignedType(width)})${raw}`, width, order);
const varint = (packing: Packing, bits: string, sign: string | undefined, order: number): void =>
  packing.lines.add(
    `${packing.header.helper('put_varint')}(&w, ${bits}, ${sign !== undefined}, ${sign ?? 0}, ${order});`,
  );

const INTEGER_WRITERS: Readonly<Record<NumberEncoding, IntegerWriter | undefined>> = {
  uint: (packing, raw, width, order) => packing.put(raw, width, order),
  int: binary,
  signmag(packing, raw, width, order) {
    const type = unsignedType(width);
    const bits = `(${type})(${raw} < 0 ? (${type})-${raw} | ((${type})1 << ${width - 1}) : (${type})${raw})`;
    packing.put(packing.declare(type, 'bits', bits), width, order);
  },
  bcd(packing, raw, width, order) {
    const type = unsignedType(width);
    packing.put(
      packing.declare(type, 'digits', `(${type})${packing.header.helper('to_bcd')}(${raw})`),
      width,
      order,
    );
  },
  varint: (packing, raw, _, order) => varint(packing, raw, undefined, order),
  zigzag: (packing, raw, _, order) =>
    varint(packing, `((uint64_t)${raw} << 1) ^ (${raw} < 0 ? UINT64_MAX : 0)`, undefined, order),
  svarint: (packing, raw, _, order) =>
    varint(packing, `(uint64_t)${raw}`, `${raw} < 0 ? UINT64_MAX : 0`, order),
  float: undefined,
  sfloat: undefined,
};

function packFloat(
  packing: Packing,
  { reading, conversion }: Field,
  width: number,
  slot: Slot,
): Value {
  const { header } = packing;
  const linear = conversion as Linear;
  const type = width === 64 ? 'double' : 'float';
  const scaled = linear.rounds
    ? `(${slot.code} - ${real(linear.offset, type)}) * ${real(scaleOf(linear), type)}`
    : slot.code;
  const value = packing.declare(type, 'number', `(${type})(${scaled})`);
  const bits = packing.declare(
    width === 64 ? 'uint64_t' : 'uint32_t',
    'bits',
    width === 16 ? `${header.helper('to_half')}(${value})` : '0',
  );
  if (width === 64) header.helper('double_check');
  // Only an infinity may be written as one.
  if (width === 16)
    packing.failIf(
      `(${value} >= 65520.0f || ${value} <= -65520.0f) && ${value} != ${value} * 2`,
      'RANGE',
    );
  else packing.lines.add(`${header.helper('copy')}(&${bits}, &${value}, ${width / 8});`);
  packing.put(bits, width, reading.order);
  return { kind: 'number', code: value, type };
}

/**
 * Where the member's flag says that it is null or absent, writes the raw value that stands for
 * that.
 */
function rawOrMarker(
  packing: Packing,
  { reading, conversion, span }: Field,
  slot: Slot,
  bounds: Bounds,
): string {
  const missings = reading.steps.filter((step) => step.kind === 'missing');
  if (!missings.length) return rawOf(packing, slot, conversion, bounds);
  const raw = packing.declare(integerType(bounds.min, bounds.max).name, slot.member.name, '0');
  const markers = markersOf(reading).map(({ step, given }) => {
    const marker = constantOf(step.value) ?? NaN;
    if (step.it !== reading.raw || !(marker >= bounds.min && marker <= bounds.max))
      throw new Refusal(span, 'this `missing`');
    return {
      test: given === null ? `${slot.code}_is_null` : `!${flagOf(slot)}`,
      write: () => packing.lines.add(`${raw} = ${integer(marker)};`),
    };
  });
  const fromValue = (): void => {
    packing.lines.add(
      `${raw} = (${integerType(bounds.min, bounds.max).name})${rawOf(packing, slot, conversion, bounds)};`,
    );
    const value = packing.held('raw', wide(raw, bounds));
    for (const step of missings) packing.failIf(packing.meets(step, value), 'RANGE');
    packing.through(testsOf(reading), value);
  };
  packing.branches([...markers, { write: fromValue }]);
  return raw;
}

function wide(raw: string, { min, max }: Bounds): NumberValue {
  const type = integerTypeFor(min, max);
  return { kind: 'number', code: `((${type})${raw})`, type };
}

/** The steps up to the last `assert`. */
const testsOf = ({ steps }: Reading): Reading['steps'] =>
  steps.slice(0, steps.map(({ kind }) => kind).lastIndexOf('assert') + 1);

/** The raw value of a field that the format fills. */
function constantRaw({ reading, conversion, span }: Field): number | bigint {
  const asserted = constantAssertOf(reading);
  const term = asserted?.value ?? reading.fallback;
  const value = term?.kind === 'literal' ? term.value : undefined;
  const isRaw = asserted?.it === reading.raw || !reading.steps.some(changesValue);
  const raw = isRaw ? value : rawFor(conversion, value);
  if (typeof raw !== 'bigint' && !(typeof raw === 'number' && Number.isInteger(raw)))
    throw new Refusal(span, 'a field that a formula fills');
  return raw;
}

function packNumber(
  packing: Packing,
  field: Field,
  shape: NumberShape,
  slot: Slot | undefined,
): void {
  const { reading, variable, span } = field;
  const width = constantOf(shape.bits) ?? 0;
  const write = INTEGER_WRITERS[shape.encoding];
  const bounds = integerBounds(reading, shape)?.all;
  const hasMissing = reading.steps.some(({ kind }) => kind === 'missing');
  let value: Value;
  if (write && bounds) {
    const { name: type } = integerType(bounds.min, bounds.max);
    const raw = slot
      ? rawOrMarker(packing, field, slot, bounds)
      : packing.declare(type, 'constant', integer(constantRaw(field)));
    const isSigned = field.conversion?.kind === 'linear' && field.conversion.isSigned;
    value = wide(isSigned ? `(${raw} & ${integer(bounds.max)})` : raw, bounds);
    (isSigned ? binary : write)(packing, raw, width, reading.order);
  } else if (slot && !hasMissing && numberTypeOf(shape).family === 'fraction') {
    value = packFloat(packing, field, width, slot);
  } else {
    throw new Refusal(span, 'a `float` that is a constant, or has `missing`');
  }
  if (hasMissing) return;
  const result = packing.through(variable ? reading.steps : testsOf(reading), value);
  if (variable) packing.bind(variable, result);
}

export function distribute(packing: Packing, raw: string, pieces: readonly Piece[]): void {
  for (const { word, shift, width, weight } of pieces) {
    const bits = packing.words.get(word)?.bits;
    const kept = `(${bits} & ${hex(~maskOf(width, shift))})`;
    packing.lines.add(
      `${bits} = ${kept} | ((((uint32_t)${raw} >> ${weight}) & ${hex(maskOf(width))}) << ${shift});`,
    );
  }
}

export function packPart(
  packing: Packing,
  { origin, conversion, pieces, span }: StepOf<'part'>,
): void {
  const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
  const { most } = rangeOf(width, false);
  distribute(
    packing,
    rawOf(packing, packing.take(origin, span), conversion, { min: 0n, max: BigInt(most) }),
    pieces,
  );
}

/** The size that the payload states, for something whose own size is in the local `actual`. */
export function sizeOf(packing: Packing, size: Size, actual: string): string {
  if (size.kind === 'rest') return actual;
  if (size.kind === 'formula') return packing.size(size.term);
  const { pieces, step, least } = size;
  const most = maskOf(pieces.reduce((sum, piece) => sum + piece.width, 0));
  const excess = packing.declare(
    'int32_t',
    'excess',
    least ? `(int32_t)${actual} - ${integer(least)}` : `(int32_t)${actual}`,
  );
  const tests = [
    `${excess} < 0`,
    ...(most * step < 2 ** 31 - 1 ? [`${excess} > ${most * step}`] : []),
    ...(step > 1 ? [`${excess} % ${step}`] : []),
  ];
  packing.failIf(tests.join(' || '), 'RANGE');
  distribute(packing, step > 1 ? `(${excess} / ${step})` : excess, pieces);
  return actual;
}

export function packField(packing: Packing, field: Field): void {
  const { origin, reading, variable, span } = field;
  const { shape } = reading;
  const asserted = constantAssertOf(reading);
  const slot = origin && !asserted ? packing.take(origin, span) : undefined;
  if (shape.kind === 'number') packNumber(packing, field, shape, slot);
  if (shape.kind !== 'text') return;
  packText(packing, field, shape, slot);
  if (variable && asserted?.value.kind === 'literal' && typeof asserted.value.value === 'string')
    packing.bind(variable, constantValue(asserted.value.value));
}
