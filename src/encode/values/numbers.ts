import { isNumeric } from '../../ast/numbers';
import { changesValue } from '../../ast/steps';
import { constantOf, type NumberShape, type Reading } from '../../check/plan';
import { mayBeLong } from '../../check/scalars';
import { literalCode } from '../../engine/formulas';
import type { Site } from '../../engine/lowering';
import {
  integerBoundsOf,
  isVarying,
  numberTypeOf,
  TWO_HALVES,
  type Bounds,
  type FractionType,
  type IntegerType,
} from '../../numbers';
import {
  binary,
  call,
  code,
  concat,
  constantNumber,
  get,
  local,
  native,
  not,
  risky,
  ternary,
  times,
  typeIs,
} from '../../program/build';
import type { Code } from '../../program/code';
import { is, type Inverting } from './inverting';
import { keepsNull } from './nulls';
import { throwOutOfRange, withoutSentinels } from './range';
import { markersOf, rawOf, type Marker } from './steps';
import { numberOf, type Wanted } from './undo';

/** A number field that is being written. */
interface Job {
  readonly program: Inverting;
  readonly reading: Reading;
  readonly shape: NumberShape;
  readonly value: Code;
  readonly width: Code;
  readonly site: Site;
  /** Gets what the decoder will read, before the field's steps. */
  finish(raw: Code): void;
}

/** The low and the high 32 bits of a field. */
interface Halves {
  readonly low: Code;
  readonly high: Code;
}

/** Bit operators take so many bits. */
const ONE_HALF = 32;

/**
 * The bounds of an integer field: those of its type, and those of the values that are not read as
 * null.
 */
export function integerBounds(
  reading: Reading,
  shape: NumberShape,
): { all: Bounds; given: Bounds } | undefined {
  const width = isVarying(shape) ? TWO_HALVES : constantOf(shape.bits);
  const bounds = width === undefined ? undefined : integerBoundsOf(shape.encoding, width);
  return bounds && { all: bounds, given: withoutSentinels(reading, bounds) };
}

function refuse({ program, reading, shape, value, width, site }: Job): void {
  const bounds = integerBounds(reading, shape);
  if (bounds) return throwOutOfRange(program, reading, value, bounds.given, site);
  const wanted = concat('a whole number that fits in ', width, ' bits');
  program.writer.throw(call('mustBe', site.path, value, wanted, 'range'));
}

function fractionHalves(job: Job, type: FractionType): Halves {
  const { program, reading, value, site } = job;
  const { writer } = program;
  const width = constantNumber(job.width) as number;
  const { max, tooLarge } = type.limits(width);
  const markers = markersOf(reading);
  const takesOwnNull =
    type.mayBeNull &&
    !markers.some(({ given }) => given === null) &&
    reading.steps.every(keepsNull);
  const isOwnNull = takesOwnNull ? is(value, null) : code(false);
  const halves = { low: local('low'), high: local('high') };
  const keep = (raw: Code): void => {
    const { low, high } = type.write(raw, width);
    writer.assign(halves.low, low);
    writer.assign(halves.high, high);
  };
  const fromNumber = (): void => {
    const raw = rawOf(program, reading, value, site, numberOf);
    // What the format itself names is taken as it is.
    const given = markers.reduce(
      (other, marker) => ternary(is(value, marker.given), raw, other),
      value,
    );
    writer.if(not(call('isFloatUnder', raw, tooLarge, given)), () =>
      throwOutOfRange(program, reading, value, { min: -max, max }, site),
    );
    keep(raw);
    const read = type.read({ ...halves, width });
    job.finish(width === TWO_HALVES ? raw : read);
  };
  const fromNull = (): void => {
    keep(code(null));
    program.readsAsNull?.();
  };
  writer.if(isOwnNull, fromNull, fromNumber);
  return halves;
}

/** The raw value of an integer that may be too wide for a double. */
function exactRaw({ program, reading, value, site }: Job): Code {
  const exact = (wanted: Wanted): Code => {
    const held = program.simple('value', wanted.value, site);
    const rounded = program.rounded({ ...wanted, value: held });
    return call('exactInteger', site.path, ternary(typeIs(held, 'number'), rounded, held));
  };
  return rawOf(program, reading, value, site, exact);
}

/** What the type makes of the raw value, which is null if it does not fit. */
function spelled(job: Job, hint: string, write: (raw: Code) => Code): Code {
  const { writer } = job.program;
  const raw = exactRaw(job);
  const result = writer.declare(hint, write(raw));
  writer.if(not(result), () => refuse(job));
  job.finish(raw);
  return result;
}

function integerHalves(job: Job, type: IntegerType): Halves {
  const { program, reading, value, site } = job;
  const width = constantNumber(job.width) ?? Infinity;
  if (!type.isBinary || width > ONE_HALF) {
    const halves = spelled(job, 'halves', (raw) => type.write(raw, job.width));
    return { low: get(halves, 0), high: get(halves, 1) };
  }
  const { min, max } = type.bounds(width);
  const raw = rawOf(program, reading, value, site, (wanted) =>
    program.rounded({ ...wanted, value: numberOf(wanted) }),
  );
  const first = reading.steps.find(changesValue)?.kind;
  const alwaysFits =
    min === 0n && (first === 'bool' || first === 'flags') && !markersOf(reading).length;
  if (!alwaysFits)
    program.writer.if(not(call('isWholeIn', raw, Number(min), Number(max))), () => refuse(job));
  // Adding 0 turns -0 into 0.
  job.finish(binary(raw, '+', 0));
  return { low: raw, high: code(0) };
}

/**
 * The bits that a `missing` names, where they are not those of a value. For a fixed `uint` or `int`
 * the two are the same by now.
 */
function patternOf({ reading, shape }: Job, { step }: Marker): Code | undefined {
  const type = numberTypeOf(shape);
  if (step.it !== reading.raw || step.value.kind !== 'literal' || type.family === 'varying')
    return undefined;
  const { value, bitPattern } = step.value;
  const bounds = integerBounds(reading, shape)?.all;
  const isUnsigned = type.family === 'integer' && type.bounds(type.step).min === 0n;
  if (
    type.family === 'integer' &&
    type.isBinary &&
    (isUnsigned || bounds) &&
    !step.range?.isPattern
  )
    return undefined;
  const isPattern =
    isNumeric(value) &&
    value >= 0 &&
    (bitPattern || step.range?.isPattern || value > (bounds?.max ?? Infinity));
  return isPattern ? literalCode(value) : undefined;
}

/** Has `write` deal with all values but those that stand for a bit pattern. */
function unlessPattern(job: Job, writePattern: (pattern: Code) => void, write: () => void): void {
  const { program, reading, value } = job;
  const writeFrom = (markers: readonly Marker[]): void => {
    const [marker, ...others] = markers;
    if (!marker) return write();
    const pattern = patternOf(job, marker);
    if (!pattern) return writeFrom(others);
    const fromPattern = (): void => {
      writePattern(pattern);
      program.readsAsNull?.();
    };
    program.writer.if(is(value, marker.given), fromPattern, () => writeFrom(others));
  };
  writeFrom(markersOf(reading));
}

function writeHalves(job: Job, pack: () => Halves): void {
  const { program, reading, width, site } = job;
  const { writer } = program;
  const put = ({ low, high }: Halves): void =>
    program.putBits(width, reading.order, low, high, site);
  if (!markersOf(reading).some((marker) => patternOf(job, marker))) return put(pack());
  const kept = { low: local('low'), high: local('high') };
  const keep = ({ low, high }: Halves): void => {
    writer.assign(kept.low, low);
    writer.assign(kept.high, high);
  };
  const keepPattern = (pattern: Code): void => {
    const halves = writer.declare('halves', call('integerBits', pattern, 'uint', TWO_HALVES));
    keep({ low: get(halves, 0), high: get(halves, 1) });
  };
  unlessPattern(job, keepPattern, () => keep(pack()));
  put(kept);
}

function writeLong(job: Job, type: IntegerType): void {
  const { program, reading, width, site } = job;
  const { writer } = program;
  const bits = local('binary');
  unlessPattern(
    job,
    (pattern) => writer.assign(bits, call('unsignedBinary', pattern, width)),
    () =>
      writer.assign(
        bits,
        spelled(job, 'binary', (raw) => type.writeLong(raw, width)),
      ),
  );
  program.putBytes(width, reading.order, call('binaryBytes', bits, reading.order), site);
}

/** Writes a number. `finish` gets its raw value, unless bits that only mean null were written. */
export function writeNumber(
  program: Inverting,
  reading: Reading,
  shape: NumberShape,
  value: Code,
  site: Site,
  finish: (raw: Code) => void,
): void {
  const type = numberTypeOf(shape);
  const fixed = type.family === 'varying' ? TWO_HALVES : constantOf(shape.bits);
  const step = type.family === 'integer' ? type.step : 1;
  const width =
    fixed === undefined
      ? program.hold(
          'width',
          risky('widthOf', program.formulas.value(shape.bits), step, shape.widest),
          site,
        )
      : code(fixed);
  const job: Job = { program, reading, shape, value, width, site, finish };
  if (type.family === 'fraction') return writeHalves(job, () => fractionHalves(job, type));
  if (type.family === 'varying') {
    const bytes = spelled(job, 'varint', type.write);
    return program.putBytes(times(get(bytes, 'length'), 8), reading.order, bytes, site);
  }
  if (mayBeLong(shape, program.plan.typeOf)) writeLong(job, type);
  else writeHalves(job, () => integerHalves(job, type));
}

/** A float that is read back may be off by this share of itself. */
const FLOAT_NOISE = 1e-6;

/** Whether two raw values of a number differ by more than rounding. */
export function areApart(shape: NumberShape, raw: Code, other: Code): Code {
  const distance = native('Math.abs', binary(other, '-', raw));
  const isFraction = numberTypeOf(shape).family === 'fraction';
  return not(
    binary(distance, '<=', isFraction ? times(native('Math.abs', raw), FLOAT_NOISE) : 0.5),
  );
}
