import type { Findings, Span } from '../ast/diagnostic';
import { quote } from '../ast/wording';
import { FLIPPED, LSB_FIRST, orderFlags } from '../check/order';
import type { Reading } from '../check/plan';
import { tooLongMessage, UPLINK_BYTES } from '../syntax/sigfox/warnings';
import { mapAll, refuse } from './conversion';

/** A number or a text at a fixed place. `start` counts bits in the order in which they are read. */
export interface FlatField {
  readonly name: string;
  readonly reading: Reading;
  readonly start: number;
  readonly bits: number;
  readonly span: Span;
}

/** A field of the string. `start` counts from the highest bit of byte 0, as the backend does. */
interface BackendField extends Omit<FlatField, 'reading'> {
  readonly type: 'uint' | 'int' | 'float' | 'bool' | 'char';
  readonly isLittle: boolean;
}

const WIDEST_NUMBER = 64;
const LONGEST_BYTE_LIST = 255;
const STEP_NAMES: Readonly<Record<string, string>> = {
  formula: 'formula',
  map: 'table',
  flags: 'table',
  missing: '`missing`',
};

/** The same bits, counted as the backend counts them. */
function placed({
  name,
  reading,
  start,
  bits,
  span,
}: FlatField): Pick<BackendField, 'start' | 'isLittle'> {
  const { order, shape } = reading;
  const isNumber = shape.kind === 'number';
  const isSwapped =
    (order & orderFlags({ swapped: true })) !== 0 && isNumber && bits > 16 && bits % 16 === 0;
  if (order & FLIPPED || isSwapped) {
    refuse(
      span,
      `the Sigfox backend cannot read ${quote(name)}, ` +
        `which is ${isSwapped ? 'swapped' : 'flipped'}`,
    );
  }
  if (!(order & LSB_FIRST)) {
    return {
      start,
      isLittle: isNumber && bits > 8 && (order & orderFlags({ little: true })) !== 0,
    };
  }
  const offset = start % 8;
  if (offset + bits <= 8) return { start: start - offset + (8 - offset - bits), isLittle: false };
  if (offset === 0 && bits % 8 === 0) return { start, isLittle: isNumber };
  return refuse(
    span,
    `the Sigfox backend cannot read ${quote(name)}: ` +
      `it is filled from the lowest bit, and goes on into the next byte`,
    'keep each bit field within one byte, or give it whole bytes',
  );
}

class FieldWriter {
  constructor(
    private readonly hasCBools: boolean,
    private readonly findings: Findings,
  ) {}

  fieldsOf(field: FlatField): BackendField[] {
    const { reading, bits, name, span } = field;
    const { shape } = reading;
    const base = { name, bits, span, ...placed(field) };
    for (const { kind } of reading.steps.filter((step) => step.kind !== 'bool')) {
      const what = STEP_NAMES[kind] ?? 'check';
      this.warn(
        field,
        `the ${what} of ${quote(name)} is left out, so the backend gives the value as it is sent`,
      );
    }
    if (shape.kind === 'number') return [this.number(field, base, shape.encoding)];
    if (shape.kind !== 'text' || bits % 8 !== 0) refuse(span, `${quote(name)} is not whole bytes`);
    if (bits === 0) return [];
    if (shape.form === 'string' && !('charset' in shape && shape.charset))
      return [{ ...base, type: 'char' }];
    if (bits > 8 * LONGEST_BYTE_LIST)
      refuse(span, `${quote(name)} is far too long for a Sigfox message`);
    if (shape.form !== 'bytes')
      this.warn(field, `${quote(name)} is given as a number for each byte`);
    return Array.from({ length: bits / 8 }, (_, index) => {
      return {
        ...base,
        name: `${name}_${index}`,
        start: base.start + 8 * index,
        bits: 8,
        type: 'uint',
      };
    });
  }

  private number(
    field: FlatField,
    base: Omit<BackendField, 'type'>,
    encoding: string,
  ): BackendField {
    const { name, bits, span, reading } = field;
    if (bits > WIDEST_NUMBER) refuse(span, `${quote(name)} is wider than the backend's 64 bits`);
    if (reading.steps.some(({ kind }) => kind === 'bool')) {
      const lowestBit = { ...base, start: base.start + bits - 1, bits: 1, type: 'bool' } as const;
      if (bits === 1 || (this.hasCBools && bits <= 8)) return lowestBit;
      this.warn(
        field,
        `${quote(name)} is given as a number, since a \`bool\` of the backend has one bit`,
      );
    }
    if (base.isLittle && (bits % 8 !== 0 || base.start % 8 !== 0)) {
      this.warn(
        field,
        `Sigfox does not document little-endian for part of a byte, ` +
          `so test ${quote(name)} on the backend`,
      );
    }
    if (encoding === 'uint' || encoding === 'int') return { ...base, type: encoding };
    if (encoding === 'float' && bits >= 32) return { ...base, type: 'float' };
    this.warn(
      field,
      `the backend has no \`${encoding} ${bits}\`, ` +
        `so it gives the bits of ${quote(name)} as a \`uint\``,
    );
    return { ...base, type: 'uint' };
  }

  private warn({ span }: FlatField, message: string): void {
    this.findings.warn('left-out', span, message);
  }
}

function isWholeBytes({ start, bits }: BackendField): boolean {
  return start % 8 === 0 && bits % 8 === 0;
}

/**
 * The byte is left out only from whole bytes that directly follow whole bytes. There, all readers
 * agree.
 */
function fieldText(field: BackendField, previous: BackendField | undefined): string {
  const { name, type, start, bits, isLittle } = field;
  const follows = previous
    ? isWholeBytes(previous) && previous.start + previous.bits === start
    : start === 0;
  const head = `${name}:${follows && isWholeBytes(field) ? '' : start >> 3}:${type}`;
  const firstBit = 7 - (start % 8);
  if (type === 'bool') return `${head}:${firstBit}`;
  const offset = firstBit === 7 ? '' : firstBit;
  const slots =
    type === 'char' ? [bits / 8, offset] : [bits, isLittle ? 'little-endian' : '', offset];
  return `${head}:${slots.join(':').replace(/:+$/, '')}`;
}

function withBackendNames(fields: readonly BackendField[], findings: Findings): BackendField[] {
  const taken = new Set<string>();
  return fields.map((field) => {
    const plain = field.name.replace(/[^\p{L}\d#_$.-]+/gu, '_') || '_';
    let name = plain;
    for (let count = 2; taken.has(name); count++) name = `${plain}_${count}`;
    taken.add(name);
    if (name !== field.name)
      findings.warn(
        'renamed',
        field.span,
        `${quote(field.name)} is named ${quote(name)} in the string`,
      );
    return { ...field, name };
  });
}

export function sigfoxString(
  flat: readonly FlatField[],
  hasCBools: boolean,
  findings: Findings,
): string {
  const writer = new FieldWriter(hasCBools, findings);
  const fields = withBackendNames(mapAll(flat, (field) => writer.fieldsOf(field)).flat(), findings);
  const endOf = ({ start, bits }: BackendField): number => Math.ceil((start + bits) / 8);
  const beyond = fields.find((field) => endOf(field) > UPLINK_BYTES);
  if (beyond) {
    const bytes = fields.reduce((most, field) => Math.max(most, endOf(field)), 0);
    const message = tooLongMessage(bytes, beyond.name);
    findings.warn('too-long', beyond.span, message);
  }
  return fields.map((field, index) => fieldText(field, fields[index - 1])).join(' ');
}
