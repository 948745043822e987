import { literal } from '../../ast/expression';
import {
  blocksOf,
  constantOf,
  variableOf,
  type Action,
  type Term,
  type Variable,
} from '../../check/plan';
import { variablesIn, usesOffset } from '../values/folding';
import { NARROW_BITS } from './conversions';
import type { Planner, Scope } from './planner';
import { packed } from './views';
import { Refusal, type Size } from './write-plan';

/**
 * The variables that the size of a text, a list or a `within` uses, directly or through computed
 * values.
 */
export function countsIn(root: readonly Action[]): Set<Variable> {
  const counts = new Set<Variable>();
  const definitions = new Map<Variable, Term>();
  const survey = (block: readonly Action[]): void => {
    for (const action of block) {
      blocksOf(action).forEach(survey);
      const shape = action.kind === 'field' ? action.reading.shape : undefined;
      const variable = action.kind === 'compute' ? variableOf(action.slot) : undefined;
      let size: Term | undefined;
      if (action.kind === 'compute' && variable) definitions.set(variable, action.value);
      if (shape?.kind === 'group') survey(shape.body);
      if (shape?.kind === 'text' && 'size' in shape.extent) size = shape.extent.size;
      if (action.kind === 'within') size = action.size;
      if (action.kind === 'loop' && action.bound.kind === 'count') size = action.bound.count;
      for (const used of size ? variablesIn(size) : []) counts.add(used);
    }
  };
  survey(root);
  for (const variable of counts) {
    const term = definitions.get(variable);
    for (const used of term ? variablesIn(term) : []) counts.add(used);
  }
  return counts;
}

const isRemaining = (term: Term): boolean => term.kind === 'builtin' && term.name === 'remaining';

/** For `rest` and `(@remaining - 2)`, the bytes that are left out at the end. */
export function trailerOf(term: Term): number | undefined {
  if (isRemaining(term)) return 0;
  return term.kind === 'binary' && term.operator === '-' && isRemaining(term.left)
    ? constantOf(term.right)
    : undefined;
}

/** Checks that just `bytes` follow something that reaches to the end. */
export function checkReachesEnd(
  planner: Planner,
  bytes: number,
  scope: Scope,
  { span }: { span: Term['span'] },
): void {
  if (scope.tail !== bytes * 8 || planner.known.phase !== 0)
    throw new Refusal(span, 'something reads up to the end, and other bits follow it');
}

/** Decides the open bits in a size: they will say what the values take. */
export function sizeOf(planner: Planner, term: Term, scope: Scope, mayBeFilled = false): Size {
  const { known } = planner;
  const trailer = trailerOf(term);
  if (trailer !== undefined) {
    checkReachesEnd(planner, trailer, scope, term);
    if (scope.region && (trailer > 0 || !mayBeFilled)) scope.region.mustBeFull = true;
    return { kind: 'rest' };
  }
  if (usesOffset(term)) throw new Refusal(term.span, 'a size uses `@offset`');
  if (planner.canUse([term])) {
    const constant = known.numberOf(term);
    const isSize = constant !== undefined && Number.isInteger(constant) && constant >= 0;
    return { kind: 'formula', term: isSize ? literal(constant, term.span) : term };
  }
  const view = packed(known.viewOf(term));
  const step = view ? view.multiplier / view.divisor : NaN;
  const isCount =
    view &&
    !view.isSigned &&
    view.bits.length <= NARROW_BITS &&
    view.bits.every((bit) => known.isOpen(bit));
  if (!isCount || !Number.isInteger(step) || step < 1 || !Number.isInteger(view.offset))
    throw new Refusal(term.span, 'a size is not one field times a whole number, plus a constant');
  const pieces = known.piecesOf(view.bits);
  if (pieces.some(({ word, width }) => word.origin && (pieces.length > 1 || width < word.width)))
    throw new Refusal(term.span, 'a size is a part of a field that is output');
  known.decide(view.bits);
  return { kind: 'measured', pieces, step, least: view.offset };
}
