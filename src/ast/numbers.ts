import type { NumberEncoding } from './format';

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** The least and greatest value of an integer field. */
export function boundsOf(encoding: NumberEncoding, bits: number): { min: bigint; max: bigint } {
  const half = 1n << BigInt(bits - 1);
  if (encoding === 'int') return { min: -half, max: half - 1n };
  if (encoding === 'signmag') return { min: 1n - half, max: half - 1n };
  return { min: 0n, max: encoding === 'bcd' ? 10n ** BigInt(bits >> 2) - 1n : 2n * half - 1n };
}
