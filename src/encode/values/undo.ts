import { constantOf, mentions, type Term, type Variable } from '../../check/plan';
import { BOOLEAN, integerRange, TEXT } from '../../check/value-type';
import type { Formulas } from '../../engine/formulas';
import { SAFE_BITS } from '../../numbers';
import { binary, call, code, not, ternary, typeIs } from '../../program/build';
import type { Code, HelperName } from '../../program/code';
import { bitwise } from '../../runtime/shared/arithmetic';

/** What a part of a formula must be. */
export interface Wanted {
  readonly value: Code;
  /** It is sure to be a number, if only NaN. */
  readonly isNumber?: boolean;
  /** It came through arithmetic, and so may be near a whole number without being one. */
  readonly rounds?: boolean;
  /**
   * The size of the constants that were taken off on the way, which adds to the noise in its last
   * digits.
   */
  readonly offset?: number;
  /** Only these of its bits are decided. */
  readonly mask?: number;
  /** The rest of what was wanted is up to other unknowns. */
  readonly isPart?: boolean;
}

/** One unknown in a formula whose result is known. */
export interface Equation {
  readonly formulas: Formulas;
  readonly path: Code;
  /** Whether other formulas may decide the bits that this one drops. */
  readonly allowsParts: boolean;
  isUnknown(term: Term): boolean;
  involves(term: Term): boolean;
  definitionOf?(variable: Variable): Term | undefined;
}

/** The equation of a step of a field, whose unknown is its `it`. */
export function equationOfIt(formulas: Formulas, it: Variable, path: Code): Equation {
  return {
    formulas,
    path,
    allowsParts: false,
    isUnknown: (term) => term.kind === 'variable' && term.variable === it,
    involves: (term) => mentions(term, it),
  };
}

const ADDRESSES: Readonly<Record<string, HelperName | undefined>> = {
  mac: 'macBytes',
  ipv4: 'ipv4Bytes',
  ipv6: 'ipv6Bytes',
};

export function numberOf({ value, isNumber }: Wanted): Code {
  return isNumber || (value.op === 'constant' && typeof value.value === 'number')
    ? value
    : call('asNumber', value);
}

/** Every bit that a term can have, or 0 if that is unknown. */
function bitsOf({ formulas }: Equation, term: Term): number {
  const range = integerRange(formulas.typeOf(term));
  if (!range || range.min < 0 || range.max < 1) return 0;
  const shift =
    term.kind === 'binary' && term.operator === '<<' ? (constantOf(term.right) ?? 0) : 0;
  return 2 ** range.max.toString(2).length - 2 ** shift;
}

function undoBits(
  equation: Equation,
  operator: string,
  side: Term,
  other: Term,
  wanted: Wanted,
): Wanted | undefined {
  const target = numberOf(wanted);
  const constant = constantOf(other) ?? -1;
  const bits = bitsOf(equation, side);
  if (!equation.allowsParts || !bits) return undefined;
  if (operator === '|')
    return wanted.mask
      ? undefined
      : { value: call('bitwise', '&', target, bits), isNumber: true, isPart: true };
  if (!Number.isSafeInteger(constant) || constant < 0) return undefined;
  const scale = operator === '>>' ? 2 ** Math.min(constant, SAFE_BITS) : 1;
  const keptByMask = bitwise('&', constant, wanted.mask ?? constant);
  const keptByShift = (wanted.mask ?? Math.floor(bits / scale)) * scale;
  const mask = bitwise('&', bits, operator === '&' ? keptByMask : keptByShift);
  return mask
    ? { value: binary(target, '*', scale), isNumber: true, mask, isPart: true }
    : undefined;
}

function offsetAfter(operator: string, offset: number, constant: number): number {
  if (operator === '+' || operator === '-') return offset + constant;
  if (operator === '/') return offset * constant;
  return operator === '*' && constant ? offset / constant : offset;
}

function undoBinary(
  equation: Equation,
  term: Term & { kind: 'binary' },
  wanted: Wanted,
): Wanted | undefined {
  const { formulas } = equation;
  const { operator, left, right } = term;
  const isLeft = equation.involves(left);
  const [side, other] = isLeft ? [left, right] : [right, left];
  if ((isLeft && equation.involves(right)) || formulas.typeOf(term).kinds & TEXT) return undefined;
  if (operator === '&' || operator === '|' || (operator === '>>' && isLeft)) {
    const part = undoBits(equation, operator, side, other, wanted);
    return part && undo(equation, side, part);
  }
  if (wanted.mask || (constantOf(other) === 0 && (operator === '*' || operator === '/')))
    return undefined;
  const target = numberOf(wanted);
  const known = formulas.value(other);
  const inverses: Partial<Record<string, Code>> = {
    '+': binary(target, '-', known),
    '-': isLeft ? binary(target, '+', known) : binary(known, '-', target),
    '*': binary(target, '/', known),
    ...(isLeft && {
      '/': binary(target, '*', known),
      '<<': binary(target, '/', call('power', 2, known)),
    }),
  };
  const value = inverses[operator];
  const offset = offsetAfter(operator, wanted.offset ?? 0, Math.abs(constantOf(other) ?? 0));
  const { isPart } = wanted;
  return value && undo(equation, side, { value, isNumber: true, rounds: true, offset, isPart });
}

function undoCall(
  equation: Equation,
  { name, args: [first, second] }: Term & { kind: 'call' },
  wanted: Wanted,
): Wanted | undefined {
  if (wanted.mask || (second && equation.involves(second))) return undefined;
  const { value } = wanted;
  const argument = second ? equation.formulas.value(second) : code(0);
  const address = ADDRESSES[name];
  const inverses: Partial<Record<string, Wanted>> = {
    round: { value: numberOf(wanted), isNumber: true, rounds: true },
    fixed: { value: call('numberFrom', value), isNumber: true, rounds: true },
    iso: { value: call('secondsFrom', value), isNumber: true, rounds: true },
    signed: {
      value: call(
        'unsignedFrom',
        wanted.rounds ? call('nearestWhole', value) : numberOf(wanted),
        argument,
      ),
      isNumber: true,
    },
    hex: { value: call('digitsFrom', value, 16) },
    radix: { value: call('digitsFrom', value, argument) },
    upper: wanted,
    lower: wanted,
  };
  const inner = address ? { value: call(address, equation.path, value) } : inverses[name];
  return inner && undo(equation, first, inner);
}

/** What the unknown must be for the term to be as wanted. Nothing, if that cannot be told. */
export function undo(equation: Equation, term: Term, wanted: Wanted): Wanted | undefined {
  if (equation.isUnknown(term)) return wanted;
  if (!equation.involves(term)) return undefined;
  if (term.kind === 'variable')
    return undo(equation, equation.definitionOf?.(term.variable) as Term, wanted);
  if (term.kind === 'binary') return undoBinary(equation, term, wanted);
  if (term.kind === 'call') return undoCall(equation, term, wanted);
  if (term.kind !== 'unary' || wanted.mask) return undefined;
  if (term.operator === '-')
    return undo(equation, term.operand, {
      ...wanted,
      value: binary(0, '-', numberOf(wanted)),
      isNumber: true,
    });
  const isBoolean = equation.formulas.typeOf(term.operand).kinds === BOOLEAN;
  return isBoolean
    ? undo(equation, term.operand, {
        value: ternary(typeIs(wanted.value, 'boolean'), not(wanted.value), wanted.value),
      })
    : undefined;
}

/** For a formula that names its unknown more than once, which `undo` cannot peel. */
export function isLinear(equation: Equation, term: Term): boolean {
  if (equation.isUnknown(term) || !equation.involves(term))
    return !(equation.formulas.typeOf(term).kinds & TEXT);
  if (term.kind === 'unary') return term.operator === '-' && isLinear(equation, term.operand);
  if (term.kind !== 'binary' || !isLinear(equation, term.left) || !isLinear(equation, term.right))
    return false;
  const left = equation.involves(term.left);
  const right = equation.involves(term.right);
  return (
    term.operator === '+' ||
    term.operator === '-' ||
    (term.operator === '*' && !(left && right)) ||
    (term.operator === '/' && !right)
  );
}
