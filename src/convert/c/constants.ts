import { Character, Name } from '../../../grammar/c-tokens';
import {
  maybeNode,
  maybeToken,
  node,
  nodes,
  spanOf,
  tokens,
  type CstNode,
  type IToken,
} from '../../syntax/cst';
import { refuse } from '../conversion';
import { commonType, fitted, literalOf, resultIn, wrapped, type Integer } from './integers';
import type { CType } from './types';

/** What the names and the types in a constant expression stand for. */
export interface ConstantScope {
  readonly intBits: number;
  valueOf(name: IToken): bigint;
  typeOf(specifiers: CstNode): CType;
}

type Operation = (a: bigint, b: bigint) => bigint | boolean;

const LONGEST_SHIFT = 64n;

/** The tightest first. */
const PRECEDENCE: readonly Readonly<Record<string, Operation>>[] = [
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '&': (a, b) => a & b },
  { '^': (a, b) => a ^ b },
  { '|': (a, b) => a | b },
  { '&&': (a, b) => a !== 0n && b !== 0n },
  { '||': (a, b) => a !== 0n || b !== 0n },
];

const UNARY: Readonly<Record<string, (a: bigint) => bigint>> = {
  '-': (a) => -a,
  '+': (a) => a,
  '~': (a) => ~a,
  '!': (a) => BigInt(a === 0n),
};

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  '\\': '\\',
  "'": "'",
};

function characterValue(token: IToken): bigint {
  const inner = token.image.slice(1, -1);
  if (/^\\x[\da-f]+$/i.test(inner)) return BigInt(`0x${inner.slice(2)}`);
  if (/^\\[0-7]+$/.test(inner)) return BigInt(`0o${inner.slice(1)}`);
  const character = inner.length === 1 ? inner : ESCAPES[inner.slice(1)];
  if (character === undefined) refuse(spanOf(token), `write ${token.image} as a number`);
  return BigInt(character.charCodeAt(0));
}

function leafOf(leaf: IToken, scope: ConstantScope): Integer {
  if (leaf.tokenType === Name) return fitted(scope.valueOf(leaf), scope.intBits);
  if (leaf.tokenType === Character) return fitted(characterValue(leaf), scope.intBits);
  return literalOf(leaf, scope.intBits);
}

function castOf(cast: CstNode, scope: ConstantScope): Integer {
  const type = scope.typeOf(node(cast, 'specifiers'));
  if (type.kind !== 'scalar' || type.form === 'float')
    refuse(spanOf(cast), 'a constant can only be cast to an integer type');
  const target = { bits: 8 * type.size, isSigned: type.isSigned };
  const operand = operandOf(node(cast, 'operand'), scope).value;
  const value = type.form === 'bool' ? BigInt(operand !== 0n) : wrapped(operand, target);
  // A narrower type counts as an `int` in arithmetic.
  return target.bits < scope.intBits ? fitted(value, scope.intBits) : { ...target, value };
}

function primaryOf(operand: CstNode, scope: ConstantScope): Integer {
  const leaf = maybeToken(operand, 'leaf');
  if (leaf) return leafOf(leaf, scope);
  const inner = maybeNode(operand, 'expression');
  if (inner) return integerOf(inner, scope);
  const cast = maybeNode(operand, 'cast');
  if (cast) return castOf(cast, scope);
  return fitted(BigInt(scope.typeOf(node(operand, 'specifiers')).size), scope.intBits, [false]);
}

function operandOf(operand: CstNode, scope: ConstantScope): Integer {
  let result = primaryOf(operand, scope);
  for (const operator of [...tokens(operand, 'Operator')].reverse()) {
    const apply = UNARY[operator.image] ?? refuse(spanOf(operator), 'expected a constant');
    const value = apply(result.value);
    result = operator.image === '!' ? fitted(value, scope.intBits) : resultIn(result, value);
  }
  return result;
}

function applied(
  operator: IToken,
  operation: Operation,
  left: Integer,
  right: Integer,
  intBits: number,
): Integer {
  const isShift = /<<|>>/.test(operator.image);
  const type = isShift ? left : commonType(left, right);
  const a = resultIn(type, left.value).value;
  const b = isShift ? right.value : resultIn(type, right.value).value;
  if (b === 0n && /[/%]/.test(operator.image)) refuse(spanOf(operator), 'this divides by 0');
  const isTooFar = isShift && (b < 0n || b > LONGEST_SHIFT);
  const outcome = isTooFar ? undefined : operation(a, b);
  if (typeof outcome === 'boolean') return fitted(BigInt(outcome), intBits);
  const result = outcome === undefined ? undefined : resultIn(type, outcome);
  if (!result || BigInt.asIntN(65, result.value) !== result.value) {
    refuse(spanOf(operator), 'the result does not fit in 64 bits');
  }
  return result;
}

function integerOf(expression: CstNode, scope: ConstantScope): Integer {
  const values = nodes(expression, 'operand').map((operand) => operandOf(operand, scope));
  const operators = [...tokens(expression, 'operator')];
  for (const level of PRECEDENCE) {
    for (let index = 0; index < operators.length;) {
      const operation = level[operators[index].image];
      if (!operation) {
        index++;
        continue;
      }
      const [operator] = operators.splice(index, 1);
      const result = applied(operator, operation, values[index], values[index + 1], scope.intBits);
      values.splice(index, 2, result);
    }
  }
  if (operators.length > 0) refuse(spanOf(operators[0]), 'expected an operator with two sides');
  const [first] = values;
  const choices = nodes(expression, 'expression');
  return choices.length > 0 ? integerOf(choices[first.value === 0n ? 1 : 0], scope) : first;
}

export function constantValue(expression: CstNode, scope: ConstantScope): bigint {
  return integerOf(expression, scope).value;
}
