import type { Span } from '../../ast/diagnostic';
import { changesValue } from '../../ast/steps';
import { bitsIntoByte } from '../../check/order';
import {
  computedTermOf,
  constantOf,
  variableOf,
  type ActionOf,
  type NumberShape,
  type Reading,
  type TextShape,
} from '../../check/plan';
import { Refusal } from '../../encode/plan/write-plan';
import { integerBounds } from '../../encode/values/numbers';
import { constantAssertOf } from '../../encode/values/steps';
import type { NumberEncoding } from '../../numbers';
import { utf8Bytes } from '../../runtime/shared/utf8';
import { namedCodesOf } from './shapes';
import { checksumCall } from './pack';
import { spelled } from './pack-fields';
import { BIT_ORDER } from './pack-texts';
import { flagOf, type Slot } from './packing';
import { integer, integerType } from './text';
import type { Unpacking } from './unpack';
import { allOf, integerTypeFor, isReal, type NumberValue, type Value } from './values';

type Field = ActionOf<'field'>;

export function store(
  unpacking: Unpacking,
  { member, code }: Slot,
  value: Value,
  span: Span,
): void {
  const { shape } = member;
  if (shape?.kind === 'enum') {
    const names = unpacking.header.constantsOf(member);
    if (value.kind === 'number')
      throw new Refusal(span, 'a value that is sometimes a text and sometimes a number');
    const write = (pick: unknown) => (): void => {
      const name = names.get(pick as string);
      if (name) unpacking.lines.add(`${code} = ${name};`);
      else unpacking.fail('RANGE');
    };
    if (value.picks.length === 1) return write(value.picks[0].value)();
    return unpacking.branches(
      value.picks.map((pick) => ({ test: pick.when, write: write(pick.value) })),
    );
  }
  const [only, other] = value.kind === 'picked' ? value.picks : [];
  const number = unpacking.number(value, span);
  if (only && !other)
    return unpacking.lines.add(`${code} = ${spelled(unpacking.header, member, only.value)};`);
  if (shape?.kind === 'bool') return unpacking.lines.add(`${code} = ${unpacking.holds(value)};`);
  const type =
    shape?.kind === 'integer'
      ? integerType(shape.least, shape.most).name
      : shape?.kind === 'real' && shape.type;
  // A cast cuts, and a formula such as `it / 0.01` may end just short of its whole number.
  const isRounded = shape?.kind === 'integer' && isReal(number);
  const half = isRounded ? ` + (${number.code} < 0 ? -0.5 : 0.5)` : '';
  unpacking.lines.add(`${code} = (${type})${half ? `(${number.code}${half})` : number.code};`);
}

/** The bits of a field, in a local. */
function bitsOf(unpacking: Unpacking, width: number, order: number): string {
  const part = (from: number): string =>
    `${unpacking.header.helper('get')}(in, at, ${from}, ${width}, ${order})`;
  unpacking.need(width);
  const bits =
    width > 32
      ? unpacking.declare('uint64_t', 'bits', `((uint64_t)${part(32)} << 32) | ${part(0)}`)
      : unpacking.declare('uint32_t', 'bits', part(0));
  unpacking.lines.add(`(void)${bits};`, `at += ${width};`);
  return bits;
}

function varintOf(unpacking: Unpacking, order: number, isSigned: boolean): string {
  const bits = unpacking.declare('uint64_t', 'bits', '0');
  const shift = unpacking.fresh('shift');
  unpacking.block(`for (unsigned ${shift} = 0;; ${shift} += 7)`, () => {
    const next = bitsOf(unpacking, 8, order);
    unpacking.failIf(`${shift} == 63 && ${next} != 0 && ${next} != ${isSigned ? 127 : 1}`, 'RANGE');
    unpacking.lines.add(`${bits} |= (uint64_t)(${next} & 127u) << ${shift};`);
    if (isSigned)
      unpacking.lines.add(
        `if (${next} < 128 && (${next} & 64u) && ${shift} < 63) ${bits} |= UINT64_MAX << (${shift} + 7);`,
      );
    unpacking.lines.add(`if (${next} < 128) break;`);
  });
  return bits;
}

function floatOf(unpacking: Unpacking, width: number, order: number): string {
  const { header } = unpacking;
  const bits = bitsOf(unpacking, width, order);
  if (width === 16) return `${header.helper('from_half')}(${bits})`;
  if (width === 64) header.helper('double_check');
  const value = unpacking.declare(width === 64 ? 'double' : 'float', 'number', '0');
  unpacking.lines.add(`${header.helper('copy')}(&${value}, &${bits}, ${width / 8});`);
  return value;
}

const signOf = (width: number): string => integer(2n ** BigInt(width - 1));

/** Each gives the C for the raw value. */
const READERS: Readonly<
  Record<
    NumberEncoding,
    ((unpacking: Unpacking, width: number, order: number) => string) | undefined
  >
> = {
  uint: bitsOf,
  int(unpacking, width, order) {
    const bits = bitsOf(unpacking, width, order);
    const type = width > 32 ? 'uint64_t' : 'uint32_t';
    return `(int${width > 32 ? 64 : 32}_t)((${bits} ^ (${type})${signOf(width)}) - (${type})${signOf(width)})`;
  },
  signmag(unpacking, width, order) {
    const bits = bitsOf(unpacking, width, order);
    const size = `(int64_t)(${bits} & ${integer(2n ** BigInt(width - 1) - 1n)})`;
    return `(${bits} >> ${width - 1} ? -${size} : ${size})`;
  },
  bcd(unpacking, width, order) {
    const digits = unpacking.declare(
      'int64_t',
      'digits',
      `${unpacking.header.helper('from_bcd')}(${bitsOf(unpacking, width, order)})`,
    );
    unpacking.failIf(`${digits} < 0`, 'RANGE');
    return digits;
  },
  varint: (unpacking, _, order) => varintOf(unpacking, order, false),
  svarint: (unpacking, _, order) => varintOf(unpacking, order, true),
  zigzag(unpacking, _, order) {
    const bits = varintOf(unpacking, order, false);
    return `((${bits} >> 1) ^ (0 - (${bits} & 1u)))`;
  },
  float: floatOf,
  sfloat: undefined,
};

function rawOf(unpacking: Unpacking, { reading, span }: Field, shape: NumberShape): Value {
  const read = READERS[shape.encoding];
  const width = constantOf(shape.bits) ?? Infinity;
  const bounds = integerBounds(reading, shape)?.all;
  if (!read || (width > 64 && !bounds) || (bounds && bounds.max >= 2n ** 64n))
    throw new Refusal(span, 'this type of number');
  const rule = reading.steps.find((step) => step.kind === 'checksum');
  const start = rule?.from ? unpacking.size(rule.from) : '0';
  const sum =
    rule &&
    !rule.warnOnly &&
    unpacking.declare(
      'uint32_t',
      'sum',
      checksumCall(unpacking, 'in', start, '(size_t)(at >> 3)', rule.method),
    );
  const type: NumberValue['type'] = bounds ? integerTypeFor(bounds.min, bounds.max) : 'double';
  const raw = unpacking.held('raw', {
    kind: 'number',
    code: `((${type})${read(unpacking, width, reading.order)})`,
    type,
  }) as NumberValue;
  // Ones' complement has two zeros.
  const isOtherZero = rule?.method[0] === 'internet' ? ` && (${sum} || ${raw.code} != 0xffff)` : '';
  if (sum) unpacking.failIf(`(uint32_t)${raw.code} != ${sum}${isOtherZero}`, 'CHECKSUM');
  return raw;
}

/** Several codes may have one name, and its constant is the first of them. */
function firstCodeFor(unpacking: Unpacking, reading: Reading, raw: Value): Value {
  const codes = namedCodesOf(reading);
  const table = reading.steps.find((step) => step.kind === 'map');
  if (!codes || !table || raw.kind !== 'number') return raw;
  const code = table.entries.reduceRight((rest, { labels, value }) => {
    const first = (value.kind === 'literal' && codes.get(value.value as string)) || 0;
    const isOnlyCode = labels.every((label) => label.first === first && label.last === undefined);
    return isOnlyCode ? rest : `(${unpacking.matching(raw, labels)} ? ${integer(first)} : ${rest})`;
  }, raw.code);
  return { ...raw, code };
}

function finish(
  unpacking: Unpacking,
  { reading, slot, span }: Field,
  raw: Value,
  target: Slot | undefined,
): void {
  const missings = reading.steps.filter((step) => step.kind === 'missing');
  const isCode = namedCodesOf(reading) !== undefined;
  const variable = variableOf(slot);
  const convert = (): void => {
    const value = unpacking.through(
      reading.steps.filter((step) => !isCode || !changesValue(step)),
      raw,
    );
    if (target)
      store(unpacking, target, isCode ? firstCodeFor(unpacking, reading, value) : value, span);
    if (variable?.referenced && !isCode) unpacking.bind(variable, value);
  };
  if (!missings.length) return convert();
  const markers = missings.map((step) => {
    const isPattern =
      step.value.kind === 'literal' &&
      step.value.bitPattern &&
      reading.shape.kind === 'number' &&
      !['uint', 'int'].includes(reading.shape.encoding);
    if (step.it !== reading.raw || isPattern) throw new Refusal(step.span, 'this `missing`');
    const write = (): void =>
      target &&
      unpacking.lines.add(
        step.omit ? `${flagOf(target)} = false;` : `${target.code}_is_null = true;`,
      );
    return { test: unpacking.meets(step, raw), write };
  });
  if (target?.member.isNullable) unpacking.lines.add(`${target.code}_is_null = false;`);
  unpacking.branches([...markers, { write: convert }]);
}

function constantBytesOf(
  reading: Reading,
  { form }: TextShape,
  span: Span,
): readonly number[] | undefined {
  const term = constantAssertOf(reading)?.value;
  if (!term) return undefined;
  const text = term.kind === 'literal' && typeof term.value === 'string' ? term.value : undefined;
  const listed =
    term.kind === 'list' ? term.items.map((item) => constantOf(item) ?? NaN) : undefined;
  const spelt =
    form === 'string'
      ? utf8Bytes(text ?? '')
      : text?.match(/../g)?.map((pair) => Number(`0x${pair}`));
  const bytes = text === undefined ? listed : spelt;
  if (!bytes?.every(Number.isInteger)) throw new Refusal(span, 'this `assert`');
  return bytes;
}

function readText(
  unpacking: Unpacking,
  { reading, span }: Field,
  shape: TextShape,
  target: Slot | undefined,
): void {
  const { header, lines } = unpacking;
  const { extent } = shape;
  const ending =
    (extent.kind === 'until' ? extent.terminator : extent.kind === 'bytes' && extent.cutAt) || [];
  const isPlain =
    (extent.kind === 'bytes' || extent.kind === 'until') &&
    ending.length < 2 &&
    !shape.charset &&
    !reading.steps.some(changesValue);
  if (!isPlain) throw new Refusal(span, 'this kind of text');
  const byteAt = (index: string | number): string =>
    `${header.helper('get')}(in, at + (uint32_t)${index} * 8, 0, 8, ${reading.order & BIT_ORDER})`;
  const size = unpacking.declare(
    'uint32_t',
    'size',
    extent.kind === 'bytes' ? unpacking.size(extent.size) : '(end - at) / 8',
  );
  unpacking.need(`${size} * 8`);
  const length = unpacking.declare('uint32_t', 'length', ending.length ? '0' : size);
  if (ending.length)
    lines.add(`while (${length} < ${size} && ${byteAt(length)} != ${ending[0]}) ${length}++;`);
  if (extent.kind === 'until') unpacking.failIf(`${length} == ${size}`, 'SHORT');
  const expected = constantBytesOf(reading, shape, span);
  if (expected)
    unpacking.failIf(
      `!${allOf([`(${length} == ${expected.length})`, ...expected.map((byte, index) => `(${byteAt(index)} == ${byte})`)])}`,
      'RANGE',
    );
  const text = target?.member.shape;
  if (target && text?.kind === 'text') {
    const index = unpacking.fresh('i');
    unpacking.failIf(`${length} > ${header.roomOf(text)}`, 'ROOM');
    lines.add(
      `for (uint32_t ${index} = 0; ${index} < ${length}; ${index}++) ${target.code}[${index}] = (${text.isString ? 'char' : 'uint8_t'})${byteAt(index)};`,
    );
    if (text.isString) lines.add(`${target.code}[${length}] = 0;`);
    else if (text.size === undefined) lines.add(`${target.code}_length = (size_t)${length};`);
  }
  lines.add(`(void)${length};`, `at += ${extent.kind === 'until' ? `(${length} + 1)` : size} * 8;`);
}

/** Reads a number or a text, or works out a computed value that has a table. */
export function readScalar(unpacking: Unpacking, field: Field, target: Slot | undefined): void {
  const { reading, span } = field;
  const { shape, at } = reading;
  const computed = computedTermOf(reading);
  if (computed) {
    if (target || variableOf(field.slot)?.referenced)
      finish(unpacking, field, unpacking.held('value', unpacking.value(computed)), target);
    return;
  }
  if (shape.kind === 'group') throw new Refusal(span, 'a list or an object with a formula');
  const home = at && unpacking.declare('uint32_t', 'home', 'at');
  if (at)
    unpacking.lines.add(
      `at = (uint32_t)${unpacking.size(at.byte)} * 8 + ${bitsIntoByte(at.bit, reading.order)};`,
    );
  if (at) unpacking.failIf('at > end', 'SHORT');
  if (shape.kind === 'text') readText(unpacking, field, shape, target);
  else finish(unpacking, field, rawOf(unpacking, field, shape), target);
  if (home) unpacking.lines.add(`at = ${home};`);
}
