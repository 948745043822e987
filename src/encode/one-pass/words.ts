import { changesValue } from '../../ast/steps';
import type { Site } from '../../engine/lowering';
import { applySteps } from '../../engine/steps';
import { binary, call, code, not, plus, times } from '../../program/build';
import type { Code } from '../../program/code';
import { NARROW_BITS, narrowOf, rangeOf, type Narrow } from '../plan/conversions';
import { maskOf } from '../plan/knowledge';
import type { Conversion, Piece, Size, StepOf, Word } from '../plan/write-plan';
import { is, siteOf } from '../values/inverting';
import { rawCode, valueOf } from './fields';
import { simpleOrder, type Writing } from './writing';

// Words: fields whose bits are decided after their place in the payload is passed.

export function reserveWord(writing: Writing, word: Word): void {
  const { writer, out } = writing;
  const { bits, start } = writing.wordOf(word);
  const { origin, reading, conversion, width } = word;
  writer.assign(start, call('reserve', out, width));
  if (!origin) return void writer.assign(bits, word.fallback ?? 0);
  writer.assign(bits, writing.take(origin));
  const raw = rawCode(
    writing.placeOf(origin),
    bits,
    conversion as Conversion,
    narrowOf(reading) as Narrow,
    reading.unit,
  );
  writer.if(not(is(bits, undefined)), () => writer.assign(bits, raw));
}

export function settleWord(writing: Writing, word: Word): void {
  const { writer, out } = writing;
  const { bits, start } = writing.wordOf(word);
  const { origin, reading, variable, width } = word;
  if (origin)
    writer.if(is(bits, undefined), () => writer.throw(call('underived', variable.name, false)));
  const little = simpleOrder(code(width), reading.order);
  writer.run(
    little
      ? call('patch', out, start, bits, width, ...little)
      : call('writeBits', writing.bytes, start, width, reading.order, bits, 0),
  );
}

/** `value` has no bits outside `mask`. */
export function setBits(writing: Writing, word: Word, mask: number, value: Code): void {
  const { bits } = writing.wordOf(word);
  const isWhole = mask === maskOf(word.width);
  const cleared = (word.fallback ?? 0) & mask ? binary(bits, '&', ~mask) : bits;
  const isZero = value.op === 'constant' && value.value === 0;
  if (isWhole) writing.writer.assign(bits, value);
  else writing.writer.assign(bits, isZero ? cleared : binary(cleared, '|', value));
}

function distribute(
  writing: Writing,
  rawValue: Code,
  pieces: readonly Piece[],
  isSigned: boolean,
): void {
  const raw = pieces.length > 1 ? writing.writer.simple('raw', rawValue) : rawValue;
  for (const { word, shift, width, weight } of pieces) {
    let piece = weight ? binary(raw, '>>', weight) : raw;
    if ((isSigned || pieces.length > 1) && width < NARROW_BITS)
      piece = binary(piece, '&', maskOf(width));
    setBits(writing, word, maskOf(width, shift), shift ? binary(piece, '<<', shift) : piece);
  }
}

const widthOf = (pieces: readonly Piece[]): number =>
  pieces.reduce((sum, { width }) => sum + width, 0);

export function writePart(writing: Writing, part: StepOf<'part'>): void {
  const { writer } = writing;
  const { origin, conversion, pieces, isOptional, unit, inferences } = part;
  const taken = valueOf(writing, origin, inferences);
  const value = isOptional ? writer.simple('value', taken) : taken;
  const raw = rawCode(
    writing.placeOf(origin),
    value,
    conversion,
    rangeOf(widthOf(pieces), false),
    unit,
  );
  const isSigned = conversion.kind === 'linear' && conversion.isSigned;
  writer.if(isOptional ? not(is(value, undefined)) : code(true), () =>
    distribute(writing, raw, pieces, isSigned),
  );
}

/**
 * Gives the word's variable the value that its bits will be read as. Only a final word is held to
 * its `assert`.
 */
export function recallWord(writing: Writing, { word, isFinal }: StepOf<'recall'>): void {
  const { variable, reading, width } = word;
  const { bits } = writing.wordOf(word);
  const spare = NARROW_BITS - width;
  const isSigned = (narrowOf(reading) as Narrow).least < 0;
  let raw: Code = bits;
  if (isSigned) raw = binary(binary(bits, '<<', spare), '>>', spare);
  else if (!spare) raw = binary(bits, '>>>', 0);
  const steps = isFinal ? reading.steps : reading.steps.filter(changesValue);
  applySteps(
    writing,
    { ...reading, steps },
    raw,
    writing.fresh(variable),
    siteOf(code(variable.name)),
  );
}

/** The size that the payload will state, for something that takes `actual` of `unit`. */
export function resolveSize(
  writing: Writing,
  size: Size,
  actual: Code,
  unit: string,
  site: Site,
): Code {
  if (size.kind === 'rest') return actual;
  if (size.kind === 'formula') return writing.size(size.term, site);
  const { pieces, step, least } = size;
  const [{ word }] = pieces;
  const scale = step === 1 && least === 0 ? [] : [step, least];
  const raw = call(
    scale.length ? 'countedInSteps' : 'counted',
    site.path,
    actual,
    unit,
    word.variable.name,
    maskOf(widthOf(pieces)),
    ...scale,
  );
  if (!word.origin) {
    distribute(writing, raw, pieces, false);
    return actual;
  }
  const { bits } = writing.wordOf(word);
  writing.writer.if(is(bits, undefined), () => writing.writer.assign(bits, raw));
  return plus(times(bits, step), least);
}
