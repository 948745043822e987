import { measure } from '../../check/measure';
import { blocksOf, termsOf, type Action, type ActionOf } from '../../check/plan';
import { choicesText, dispatch, subjectOf } from '../../engine/dispatch';
import type { Site } from '../../engine/lowering';
import {
  any,
  binary,
  call,
  code,
  get,
  list,
  local,
  not,
  table,
  ternary,
} from '../../program/build';
import type { Code, Exit, Instruction } from '../../program/code';
import { LIKELY, SURE } from '../../runtime/solver/cells';
import type { Clue } from '../../runtime/solver/evidence';
import { NO_IDLE, SEVERAL_IDLE, type Branches } from '../../runtime/solver/trials';
import { labelValue } from '../values/tables';
import { writeBlock } from './actions';
import { cluesOf } from './clues';
import type { Drafting, Scope } from './drafting';
import { merged } from './links';
import { siteOfCell } from './slots';
import { atMost, hold, solve, solveOther, type Wish } from './solve';

type Branching = ActionOf<'if' | 'switch' | 'either'>;
type Block = readonly Action[];

/** What the fields lead to as they stand. */
interface Natural {
  /** The index of the branch, or `NO_BRANCH`. */
  readonly branch: Code;
  /** The key of a `conditional`. */
  readonly key?: Code;
}

const NO_BRANCH = -1;
/** How many of the conditions before a branch of an `if` are made to fail. */
const MOST_EARLIER = 4;

const has = (block: Block, kind: Action['kind']): boolean =>
  block.some((action) => action.kind === kind);
const isInert = (block: Block): boolean =>
  block.every(({ kind }) => kind === 'warn' || kind === 'fail');

function naturalOf(drafting: Drafting, action: Branching, site: Site): Natural {
  if (action.kind === 'either') return { branch: code(NO_BRANCH) };
  const { writer, formulas } = drafting;
  const branch = local('branch');
  const choosing = (index: number): Instruction[] =>
    writer.nested(() => writer.assign(branch, index));
  if (action.kind === 'if') {
    const branches = action.branches.map(({ condition }, index) => ({
      test: formulas.condition(condition),
      body: choosing(index),
    }));
    drafting.guard(site, () =>
      writer.add({ op: 'if', branches, otherwise: choosing(branches.length) }),
    );
    return { branch };
  }
  const key = drafting.hold('key', formulas.value(action.key), site);
  const arms = action.cases.map(({ labels }, index) => ({ labels, body: choosing(index) }));
  dispatch(
    writer,
    key,
    formulas.typeOf(action.key),
    arms,
    choosing(action.otherwise ? arms.length : NO_BRANCH),
  );
  return { branch, key };
}

/**
 * Works out the open fields that lead to a branch. With `mayFill`, a field that only has to differ
 * from some value may be set to 0.
 */
function solveFor(
  drafting: Drafting,
  action: Branching,
  index: number,
  wish: Wish,
  mayFill: boolean,
  natural?: Natural,
): void {
  if (action.kind === 'either') return;
  if (action.kind === 'if') {
    const conditions = action.branches.map(({ condition }) => condition);
    if (conditions[index]) hold(drafting, conditions[index], true, wish, mayFill);
    if (index > MOST_EARLIER && conditions[index]) return;
    for (const earlier of conditions.slice(0, Math.min(index, MOST_EARLIER)))
      hold(drafting, earlier, false, wish, mayFill && !conditions[index]);
    return;
  }
  const { key, cases } = action;
  if (!cases[index]) {
    const labels = cases.flatMap((option) => option.labels);
    const values = labels.map(({ first }) => first);
    if (labels.every(({ last }) => last === undefined))
      solveOther(drafting, key, values, wish, mayFill);
    return;
  }
  const [label, second] = cases[index].labels;
  const first = code(labelValue(label, drafting.formulas.typeOf(key)));
  if (!second && label.last === undefined) return void solve(drafting, key, { value: first }, wish);
  // Of several labels, the one that the key has already is kept.
  const wanted = natural?.key
    ? ternary(binary(natural.branch, '===', index), natural.key, first)
    : first;
  solve(drafting, key, { value: drafting.writer.simple('label', wanted) }, atMost(wish, LIKELY));
}

/**
 * The branch to take when the values point to none. It outputs nothing, and only the end mark of a
 * loop may warn.
 */
function idleBranch(action: Branching, clues: readonly Clue[][], isInLoop: boolean): number {
  const blocks = blocksOf(action);
  const needsValue = (clue: Clue): boolean =>
    Boolean(clue.isCertain) && clue.constant === undefined;
  const easy = [...blocks.keys()].filter(
    (index) => !has(blocks[index], 'fail') && !clues[index].some(needsValue),
  );
  const quiet = easy.filter(
    (index) => !clues[index].length && (isInLoop || !has(blocks[index], 'warn')),
  );
  const stopping = quiet.filter((index) => has(blocks[index], 'stop'));
  const best = stopping.length ? stopping : quiet;
  if (action.kind === 'either') return best[0] ?? NO_IDLE;
  const labelled = action.kind === 'switch' ? action.cases.length : 0;
  const named = best.length > 1 ? best.filter((index) => index < labelled) : best;
  if (named.length === 1) return named[0];
  // A condition may be decided by other statements, as a count is. The tag of a `conditional`
  // seldom is.
  const mayFollow = best.length > 0 || (action.kind === 'if' && easy.length > 1);
  return mayFollow ? SEVERAL_IDLE : NO_IDLE;
}

/** Tries the branches that fit the values, best first, until one can be written. */
function writeTrial(drafting: Drafting, trial: Code, write: () => void): void {
  const { writer, state } = drafting;
  const chosen: Exit = { used: true };
  const attempt = (): void => {
    write();
    writer.add({ op: 'leave', exit: chosen });
  };
  const body = writer.nested(() =>
    writer.catch(attempt, (error) => writer.run(call('retry', state, trial, error))),
  );
  writer.add({ op: 'block', exit: chosen, body: [{ op: 'loop', test: code(true), body }] });
}

export function writeBranching(drafting: Drafting, action: Branching, scope: Scope): void {
  const { writer, formulas, links, state } = drafting;
  const blocks = blocksOf(action);
  const site = siteOfCell(scope.cell);
  const dependence = merged(termsOf(action).map((term) => links.of(term)));
  const { unknowns } = dependence;
  const isBlind = dependence.isBlind || action.kind === 'either';
  const own = blocks.map((block) => (has(block, 'fail') ? [] : cluesOf(block, formulas.typeOf)));
  const viable = [...blocks.keys()].filter((index) => !has(blocks[index], 'fail'));
  // Even the only command must be asked for.
  const isCommand = (index: number): boolean =>
    own[index].length > 0 && unknowns.some((unknown) => links.isHidden(unknown));
  if (viable.length === 1 && !isCommand(viable[0]))
    solveFor(drafting, action, viable[0], { strength: code(SURE), site }, false);
  // An `assert` or a warning is left to the proof, which sees the final values.
  if (blocks.every(isInert)) return;
  const tags = unknowns.map((unknown) => drafting.cellOf(unknown));
  const natural = naturalOf(drafting, action, site);
  const noCase = (): void => {
    if (action.kind !== 'switch' || action.otherwise || isBlind) return;
    const problem = call('noCase', natural.key, subjectOf(action.key), choicesText(action.cases));
    writer.if(not(any(tags.map((cell) => get(cell, 'isOpen')))), () =>
      drafting.fail(problem, site),
    );
  };
  const choose = (branch: Code, before?: (index: number) => void): void => {
    const write = (index: number): void => {
      before?.(index);
      drafting.perhaps(() => writeBlock(drafting, blocks[index], scope));
    };
    const cases = blocks.map((_, index) => ({
      values: [index],
      body: writer.nested(() => write(index)),
    }));
    writer.add({ op: 'switch', value: branch, cases, otherwise: writer.nested(noCase) });
  };
  if (!unknowns.length && !isBlind) return choose(natural.branch);
  // If some branch stops, a key of the statements after it is evidence for the branches that go on.
  const after = measure([action]).stops ? cluesOf(scope.next, formulas.typeOf, false) : [];
  const goesOn = (index: number): boolean => viable.includes(index) && !has(blocks[index], 'stop');
  const branches: Branches = {
    clues: own.map((clues, index) => (goesOn(index) ? [...clues, ...after] : clues)),
    idle: idleBranch(action, own, scope.keepsOrder),
    isBlind,
    keepsOrder: scope.keepsOrder,
  };
  const trial = writer.declare(
    'trial',
    call('trialOf', state, scope.cell, table(branches), natural.branch, list(tags)),
  );
  const solveBranch = (index: number): void => {
    const wish = { strength: get(trial, 'strength'), site };
    if (viable.includes(index))
      solveFor(drafting, action, index, wish, !own[index].length, natural);
  };
  writeTrial(drafting, trial, () => choose(get(trial, 'branch'), solveBranch));
}
