import { changesValue } from '../../ast/steps';
import {
  computedTermOf,
  isHidden,
  variableOf,
  type ActionOf,
  type Reading,
  type Term,
} from '../../check/plan';
import { applySteps } from '../../engine/steps';
import { all, binary, call, code, concat, get, local, not } from '../../program/build';
import type { Code } from '../../program/code';
import { SURE } from '../../runtime/solver/cells';
import { picksConstant } from '../values/folding';
import { is } from '../values/inverting';
import { undoSteps } from '../values/steps';
import type { Drafting, Scope } from './drafting';
import type { Target } from './fields';
import { siteOfCell, takeCell } from './slots';
import { hold, partsBehind, solve, testsOneBit, type Wish } from './solve';

// A computed value takes no bits, but one that is given may say what a hidden field is.

const isGiven = (value: Code): Code => all([not(is(value, undefined)), not(is(value, null))]);

function wishOf(cell: Code): Wish {
  const why = concat('is ', call('shown', get(cell, 'value')));
  return { strength: code(SURE), site: siteOfCell(cell), why };
}

/** Works out the open fields in `test ? "on" : "off"`, or in a chain of such tests. */
function solvePick(drafting: Drafting, term: Term, given: Code, wish: Wish): void {
  if (term.kind !== 'ternary') return;
  const isOutcome = (side: Term): Code =>
    side.kind === 'ternary'
      ? binary(isOutcome(side.yes), '||', isOutcome(side.no))
      : binary(given, '===', drafting.formulas.value(side));
  const solveSide = (truth: boolean) => (): void => {
    hold(drafting, term.test, truth, wish, true);
    solvePick(drafting, truth ? term.yes : term.no, given, wish);
  };
  drafting.writer.if(isOutcome(term.yes), solveSide(true), solveSide(false));
}

/** Returns whether that decided the term whole. */
function solveValue(drafting: Drafting, term: Term, value: Code, wish: Wish): Code {
  if (picksConstant(term)) {
    solvePick(drafting, term, value, wish);
  } else if (testsOneBit(drafting, term)) {
    const holding = (truth: boolean) => (): void => hold(drafting, term, truth, wish, false);
    drafting.writer.if(value, holding(true), holding(false));
  } else {
    return solve(drafting, term, { value }, wish);
  }
  return code(false);
}

/**
 * Bits that nobody asked for must not be sent as 0, so the proof checks that something else decides
 * them.
 */
function noteUnasked(drafting: Drafting, term: Term, cell: Code): void {
  if (term.kind === 'ternary' && picksConstant(term)) return noteUnasked(drafting, term.test, cell);
  const bits = term.kind === 'binary' && testsOneBit(drafting, term) ? term.left : term;
  for (const { unknown, mask } of partsBehind(drafting, bits, siteOfCell(cell)))
    drafting.writer.run(call('noteUnasked', drafting.state, cell, drafting.cellOf(unknown), mask));
}

export function writeComputed(drafting: Drafting, action: ActionOf<'compute'>, scope: Scope): void {
  const { writer, formulas, links, state } = drafting;
  const { slot, value } = action;
  if (!isHidden(slot)) {
    const cell = takeCell(drafting, action, scope);
    if (action.unless && value.kind === 'literal')
      writer.run(call('refuseIfDeclined', state, get(cell, 'path')));
    const given = get(cell, 'value');
    const fromGiven = (): void => {
      const isSolved = solveValue(drafting, value, given, wishOf(cell));
      const settle = (): void => {
        const rounded = drafting.simple('value', formulas.value(value), siteOfCell(cell));
        // Null is no rounding of what was given, so the proof must see the difference.
        writer.if(not(is(rounded, null)), () => writer.run(call('settle', state, cell, rounded)));
      };
      writer.if(isSolved, settle);
    };
    if (links.of(value).unknowns.length)
      writer.if(isGiven(given), fromGiven, () => noteUnasked(drafting, value, cell));
  }
  if (slot.kind === 'key' && slot.append) return;
  const alias = links.aliasOf(value);
  drafting.setCell(variableOf(slot), () =>
    alias ? drafting.cellOf(alias) : drafting.computed(value, siteOfCell(scope.cell)),
  );
}

/** For `name = code map { ... }`. */
export function writeComputedTable(
  drafting: Drafting,
  reading: Reading,
  { cell, variable }: Target,
  scope: Scope,
): void {
  const { writer, formulas, links } = drafting;
  const term = computedTermOf(reading) as Term;
  const given = get(cell, 'value');
  const site = siteOfCell(cell);
  // A value that the table cannot lead back to is left for the proof to judge.
  const fromGiven = (): void =>
    writer.catch(
      () =>
        solveValue(
          drafting,
          term,
          drafting.simple('code', undoSteps(drafting, reading.steps, given, site).value, site),
          wishOf(cell),
        ),
      () => {},
    );
  const undoable = (): void => drafting.perhaps(fromGiven);
  if (links.of(term).unknowns.length)
    writer.if(isGiven(given), undoable, () => noteUnasked(drafting, term, cell));
  drafting.setCell(variable, () => {
    const result = local('result');
    const tables = {
      ...reading,
      steps: reading.steps.filter((step) => changesValue(step) || step.kind === 'missing'),
    };
    // The fields behind it may not be worked out yet.
    writer.catch(
      () => applySteps(drafting, tables, formulas.value(term), result, siteOfCell(scope.cell)),
      () => writer.assign(result, null),
    );
    return call('cellOf', result, '');
  });
}
