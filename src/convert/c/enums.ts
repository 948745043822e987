import { maybeNode, maybeToken, nodes, spanOf, token, type CstNode } from '../../syntax/cst';
import { refuse } from '../conversion';
import { packingOf } from './attributes';
import { constantValue } from './constants';
import type { Declarations } from './declarations';
import type { CToken } from './macros';
import { scalar, type Abi } from './abi';
import type { Scalar } from './types';

const SIZES = [1, 2, 4, 8];

/** The type that gcc gives an enum with these values and no base type. */
function enumBase(abi: Abi, values: readonly bigint[], isShort: boolean): Scalar {
  const isSigned = values.some((value) => value < 0n);
  const fitted = isSigned ? BigInt.asIntN : BigInt.asUintN;
  const least =
    SIZES.find((size) => values.every((value) => fitted(8 * size, value) === value)) ?? 8;
  const size = isShort ? least : Math.max(least, abi.intBytes);
  // Only compilers for Arm disagree about the default.
  const mayBeShort = size > least && abi.intBytes > 2;
  return { ...scalar(abi, 'integer', size, isSigned), ...(mayBeShort && { sizeIfShort: least }) };
}

/** Defines the names of an enum as constants. Gives the first name of each value. */
function defineNames(enumeration: CstNode, declarations: Declarations): Map<bigint, string> {
  const { constants } = declarations.scope;
  const word: CToken = token(enumeration, 'EnumWord');
  const isScoped = maybeToken(enumeration, 'RecordWord') !== undefined;
  const names = new Map<bigint, string>();
  let next = 0n;
  for (const enumerator of nodes(enumeration, 'enumerator')) {
    const name = token(enumerator, 'Name');
    const expression = maybeNode(enumerator, 'expression');
    const value = expression ? constantValue(expression, declarations) : next;
    constants.define(name, value);
    if (!isScoped) constants.define(name, value, word.block);
    if (!names.has(value)) names.set(value, name.image);
    next = value + 1n;
  }
  return names;
}

export function enumOf(enumeration: CstNode, declarations: Declarations): Scalar {
  const { abi, hasShortEnums } = declarations.rules;
  const names = defineNames(enumeration, declarations);
  const specifiers = maybeNode(enumeration, 'specifiers');
  if (specifiers) {
    const base = declarations.typeOf(specifiers);
    if (base.kind !== 'scalar') refuse(spanOf(specifiers), 'an enum needs an integer type');
    return { ...base, form: 'integer', names };
  }
  if (maybeToken(enumeration, 'RecordWord'))
    return { ...scalar(abi, 'integer', abi.intBytes, true), names };
  const isShort = hasShortEnums || packingOf([enumeration], abi, declarations).isPacked;
  return { ...enumBase(abi, [...names.keys()], isShort), names };
}
