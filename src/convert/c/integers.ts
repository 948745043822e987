import { quote } from '../../ast/wording';
import { spanOf, type IToken } from '../../syntax/cst';
import { refuse } from '../conversion';

// C's integer constants. Their types matter where they are unsigned: `~0u` is not -1.

export interface IntegerType {
  readonly bits: number;
  readonly isSigned: boolean;
}

export interface Integer extends IntegerType {
  readonly value: bigint;
}

const LITERAL = /^(0x[\da-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9]\d{0,19})([ul]*)$/i;
const LONG_BITS = 32;
const LONG_LONG_BITS = 64;

/** What a cast to the type gives. */
export function wrapped(value: bigint, { bits, isSigned }: IntegerType): bigint {
  return isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

/** A result of this type. Signed numbers may not overflow in C, so only unsigned ones wrap. */
export function resultIn({ bits, isSigned }: IntegerType, value: bigint): Integer {
  return { bits, isSigned, value: isSigned ? value : BigInt.asUintN(bits, value) };
}

/** The value in the first type that holds it. `signs` says which of signed and unsigned to try. */
export function fitted(value: bigint, leastBits: number, signs = [true, false]): Integer {
  const types = [leastBits, LONG_BITS, LONG_LONG_BITS]
    .filter((bits) => bits >= leastBits)
    .flatMap((bits) => signs.map((isSigned) => ({ bits, isSigned })));
  const type = types.find((each) => wrapped(value, each) === value);
  return { value, ...(type ?? { bits: LONG_LONG_BITS, isSigned: false }) };
}

export function literalOf(token: IToken, intBits: number): Integer {
  const match = LITERAL.exec(token.image.replaceAll("'", ''));
  if (!match) refuse(spanOf(token), `${quote(token.image)} is not a whole number`);
  const [, digits, suffix] = match;
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const longs = suffix.replace(/u/gi, '').length;
  const leastBits = Math.max(intBits, [0, LONG_BITS][longs] ?? LONG_LONG_BITS);
  if (/u/i.test(suffix)) return fitted(value, leastBits, [false]);
  // A decimal number is unsigned only if it says so.
  return fitted(value, leastBits, digits.startsWith('0') ? [true, false] : [true]);
}

/** The type that both sides of an operator are brought to. */
export function commonType(a: IntegerType, b: IntegerType): IntegerType {
  if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
  return { bits: a.bits, isSigned: a.isSigned && b.isSigned };
}
