import { integer } from './text';
import { allOf, type NumberValue, type Scaling } from './values';

// A comparison of a scaled field with a constant is made on its integer. On the AVR a `double` has
// only 24 bits, and `36 * 0.1 > 3.6` would take another branch than the decoder does.

type Operation = (a: number, b: number) => number;

const OPERATIONS: Readonly<Partial<Record<string, Operation>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

const TESTS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

function scalingOf({ scaling, code, type }: NumberValue): Scaling | undefined {
  // Only a local keeps its value until the comparison.
  if (scaling || !/^[a-z]\w*$/.test(code)) return scaling;
  const most = { int32_t: 2 ** 31 - 1, int64_t: 2 ** 52 }[type as string];
  return most === undefined ? undefined : { raw: code, most, valueAt: (raw) => raw };
}

/** The scaling of `change(value)`. The change must keep the order of numbers, or turn it round. */
export function scaledBy(
  value: NumberValue,
  change: (number: number) => number,
): Scaling | undefined {
  const inner = scalingOf(value);
  return inner && { ...inner, valueAt: (raw) => change(inner.valueAt(raw)) };
}

export function scalingAfter(
  operator: string,
  a: NumberValue,
  b: NumberValue,
): Scaling | undefined {
  const operation = OPERATIONS[operator];
  const { constant: left } = a;
  const { constant: right } = b;
  if (!operation) return undefined;
  if (right !== undefined)
    return operator === '/' && right === 0
      ? undefined
      : scaledBy(a, (number) => operation(number, right));
  return left === undefined || operator === '/'
    ? undefined
    : scaledBy(b, (number) => operation(left, number));
}

/** The C that is true for just those integers whose value passes the test. */
function passing({ raw, most, valueAt }: Scaling, test: (value: number) => boolean): string {
  let low = -most;
  let high = most;
  const passesLow = test(valueAt(low));
  if (passesLow === test(valueAt(high))) return passesLow ? '1' : '0';
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (test(valueAt(middle)) === passesLow) low = middle;
    else high = middle;
  }
  return passesLow ? `(${raw} <= ${integer(low)})` : `(${raw} >= ${integer(high)})`;
}

/** Nothing unless one side is scaled from an integer and the other is a constant. */
export function exactComparison(
  operator: string,
  a: NumberValue,
  b: NumberValue,
): string | undefined {
  if (operator === '==') {
    const [above, below] = ['>=', '<='].map((each) => exactComparison(each, a, b));
    return above && below && allOf([above, below]);
  }
  const test = TESTS[operator];
  const { constant: left } = a;
  const { constant: right } = b;
  if (a.scaling && right !== undefined) return passing(a.scaling, (value) => test(value, right));
  return b.scaling && left !== undefined
    ? passing(b.scaling, (value) => test(left, value))
    : undefined;
}
