import { quote } from '../../ast/wording';
import { constantOf, type Plan, type Term } from '../../check/plan';
import { integerRange, type ValueType } from '../../check/value-type';
import { Refusal } from '../../encode/plan/write-plan';
import { round } from '../../runtime/shared/functions';
import type { Header } from './header';
import { exactComparison, scaledBy, scalingAfter } from './scaling';
import { integer, real } from './text';
import { integerTypeFor, isReal, truth, type NumberValue } from './values';

// Operators and functions on numbers, in the C types that give the decoder's results.

/** A `double` has no more decimal digits. */
const MOST_PLACES = 15;
const COMPARISONS = ['<', '<=', '>', '>='];

function typeFor(type: ValueType): NumberValue['type'] {
  const range = integerRange(type);
  return range ? integerTypeFor(range.min, range.max) : 'double';
}

const isWhole = ({ type }: NumberValue): boolean => type === 'int32_t' || type === 'int64_t';

function compared(operator: string, a: NumberValue, b: NumberValue): string {
  if (isWhole(a) && isWhole(b)) return `(${a.code} ${operator} ${b.code})`;
  return exactComparison(operator, a, b) ?? `((double)${a.code} ${operator} (double)${b.code})`;
}

function rounded(header: Header, value: NumberValue, places: number): NumberValue {
  if (!isReal(value)) return value;
  return {
    kind: 'number',
    code: `${header.helper('round')}(${value.code}, ${real(10 ** places, 'double')})`,
    type: 'double',
    scaling: scaledBy(value, (number) => round(number, places)),
  };
}

/** `a` and `b` are the term's two sides. */
export function arithmetic(
  term: Term & { kind: 'binary' },
  a: NumberValue,
  b: NumberValue,
  plan: Plan,
): NumberValue {
  const { operator, right, span } = term;
  if (COMPARISONS.includes(operator)) return truth(compared(operator, a, b));
  const result = typeFor(plan.typeOf(term));
  const wholeType =
    result === 'int32_t' && a.type === result && b.type === result ? result : 'int64_t';
  const constant = constantOf(right) ?? NaN;
  const isShift = constant >= 0 && constant < (wholeType === 'int32_t' ? 31 : 63);
  const isExact = isWhole(a) && isWhole(b) && result !== 'double';
  if (operator === '<<' && isExact && isShift)
    return {
      kind: 'number',
      code: `((${wholeType})${a.code} * ${integer(2 ** constant)})`,
      type: wholeType,
    };
  const isSafe =
    ['+', '-', '*', '&', '|', '^'].includes(operator) ||
    (operator === '>>' && isShift) ||
    (operator === '%' && constant > 0);
  if (isExact && isSafe)
    return {
      kind: 'number',
      code: `((${wholeType})${a.code} ${operator} ${b.code})`,
      type: wholeType,
      scaling: scalingAfter(operator, a, b),
    };
  if (!['+', '-', '*', '/'].includes(operator))
    throw new Refusal(span, `${quote(operator)} on these values`);
  return {
    kind: 'number',
    code: `((double)${a.code} ${operator} (double)${b.code})`,
    type: 'double',
    scaling: scalingAfter(operator, a, b),
  };
}

/** `first` is the call's first argument. */
export function called(
  { name, args, span }: Term & { kind: 'call' },
  first: NumberValue,
  plan: Plan,
  header: Header,
): NumberValue {
  const { code } = first;
  const bits = name === 'signed' && !isReal(first) ? constantOf(args[1]) : undefined;
  if (bits) {
    const sign = integer(2 ** (bits - 1));
    return {
      kind: 'number',
      code: `((((int64_t)${code} & ${integer(2 ** bits - 1)}) ^ ${sign}) - ${sign})`,
      type: 'int64_t',
    };
  }
  const places = args[1] ? constantOf(args[1]) : 0;
  if (name === 'round' && places !== undefined && places >= 0 && places <= MOST_PLACES)
    return rounded(header, first, places);
  const range =
    args[0].kind === 'binary' && args[0].operator === '/'
      ? integerRange(plan.typeOf(args[0].left))
      : undefined;
  const isTruncated =
    range && range.min >= 0 && args[0].kind === 'binary' && (constantOf(args[0].right) ?? 0) >= 1;
  if (name === 'floor' && isTruncated)
    return { kind: 'number', code: `((int64_t)${code})`, type: 'int64_t' };
  if (name === 'abs' && first.type !== 'uint64_t')
    return { kind: 'number', type: first.type, code: `(${code} < 0 ? -${code} : ${code})` };
  throw new Refusal(span, `the function ${quote(name)} here`);
}
