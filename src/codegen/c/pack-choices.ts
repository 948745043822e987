import type { Span } from '../../ast/diagnostic';
import { evidenceOf, familiesOf, keysIn, type Family } from '../../encode/plan/evidence';
import {
  Refusal,
  type Command,
  type Evidence,
  type Holder,
  type StepOf,
} from '../../encode/plan/write-plan';
import type { Primitive } from '../../program/code';
import { numbersOf } from './shapes';
import { packSteps } from './pack';
import { sizeOf, spelled } from './pack-fields';
import { flagOf, lengthOf, type Packing } from './packing';
import { allOf, anyOf, bare } from './values';

// Where the library looks at which keys are given, C looks at `has_` flags, at constants and at the
// counts of lists.

const isList = (holder: Holder, key: string): boolean =>
  holder.kind === 'list' || holder.lists.has(key);

function isGiven(packing: Packing, holder: Holder, key: string, span: Span): string {
  const slot = packing.slotOfKey(holder, key, span);
  if (isList(holder, key)) return `(${packing.cursors.get(slot.code)} < ${lengthOf(slot)})`;
  slot.member.hasFlag = true;
  return flagOf(slot);
}

function isNamed(
  packing: Packing,
  holder: Holder,
  key: string,
  values: readonly Primitive[],
  span: Span,
): string {
  const slot = packing.slotOfKey(holder, key, span);
  const { shape } = slot.member;
  // A struct that is all zeros must ask for nothing.
  const isZero = (value: Primitive): boolean =>
    shape?.kind === 'enum' ? numbersOf(shape).get(value) === 0 : !value;
  const tests = values.map((value) =>
    value === true ? slot.code : `(${slot.code} == ${spelled(packing.header, slot.member, value)})`,
  );
  return allOf([
    slot.member.hasFlag || values.some(isZero) ? isGiven(packing, holder, key, span) : '1',
    anyOf(tests),
  ]);
}

/**
 * The condition that asks for a command: its constant, or else any key that sets it apart from its
 * `rivals`.
 */
function testOf(
  packing: Packing,
  holder: Holder,
  evidence: Evidence,
  rivals: readonly Evidence[],
  span: Span,
): { test: string; isApart: boolean } {
  const isOwn = (key: string, values: readonly Primitive[]): boolean =>
    rivals.every(
      (rival) =>
        !keysIn(rival).includes(key) ||
        rival.constants.get(key)?.every((value) => !values.includes(value)),
    );
  const names = [...evidence.constants].filter(([key, values]) => isOwn(key, values));
  const all = [...evidence.required, ...evidence.optional];
  // A count or a computed value has no member, and gets a flag only if nothing else can ask for the
  // command.
  const stored = all.filter((key) => packing.struct.chainTo(holder, key, span).at(-1)?.shape);
  const keys = stored.length + names.length ? stored : all;
  const own = keys.filter((key) => rivals.every((rival) => !keysIn(rival).includes(key)));
  const named = names.map(([key, values]) => isNamed(packing, holder, key, values, span));
  // Of several constants in inner branches, only some may be there.
  const isAlwaysNamed =
    names.some(([key]) => evidence.certain.includes(key)) &&
    !keys.some((key) => isList(holder, key));
  if (isAlwaysNamed) return { test: anyOf(named), isApart: true };
  const isApart = own.length + named.length > 0;
  const shared = [...evidence.constants].map(([key, values]) =>
    isApart ? '1' : isNamed(packing, holder, key, values, span),
  );
  const given = (isApart ? own : keys).map((key) => isGiven(packing, holder, key, span));
  return {
    test: allOf([...shared, given.length + named.length ? anyOf([...named, ...given]) : '1']),
    isApart,
  };
}

interface Option {
  readonly test: string;
  readonly hasLists: boolean;
  write(): void;
}

function packCommand(packing: Packing, { attempts }: Command, span: Span): void {
  if (attempts.length > 1)
    throw new Refusal(
      span,
      'branches that only their values tell apart; give each a constant, such as `kind = "short"`',
    );
  packSteps(packing, attempts[0]);
}

/** The commands of a family, with those that have a key of their own first. */
function optionsOf(packing: Packing, holder: Holder, { members }: Family, span: Span): Option[] {
  const options = members.map(({ command, evidence }) => ({
    ...testOf(
      packing,
      holder,
      evidence,
      members.filter((other) => other.command !== command).map((other) => other.evidence),
      span,
    ),
    hasLists: keysIn(evidence).some((key) => isList(holder, key)),
    write: () => packCommand(packing, command, span),
  }));
  return [
    ...options.filter(({ isApart }) => isApart),
    ...options.filter(({ isApart }) => !isApart),
  ];
}

export function packChoice(
  packing: Packing,
  { holder, commands, idle, held, span }: StepOf<'choice'>,
): void {
  if (held || !holder) return packCommand(packing, commands[0], span);
  const families = familiesOf(commands, holder).map((family) =>
    optionsOf(packing, holder, family, span),
  );
  const asked = families.map((options) => `!!${anyOf(options.map(({ test }) => test))}`);
  if (families.length > 1) packing.failIf(`${asked.join(' + ')} > 1`, 'COMMAND');
  const otherwise = (): void => (idle ? packSteps(packing, idle) : packing.fail('COMMAND'));
  packing.branches([...families.flat(), { write: otherwise }]);
}

/**
 * Records go out in the order of the format: each command once, or once for each item of its list.
 */
export function packLoop(
  packing: Packing,
  { holder, body, count, needsOne, span }: StepOf<'loop'>,
): void {
  const [only, other] = body;
  const commands =
    only?.kind === 'choice' && !other && !only.held ? only.commands : [{ attempts: [body] }];
  const turns = count || needsOne ? packing.declare('size_t', 'records', '0') : undefined;
  for (const family of familiesOf(commands, holder)) {
    const options = optionsOf(packing, holder, family, span);
    const counting = ({ test, write }: Option): { test: string; write(): void } => ({
      test,
      write() {
        if (turns) packing.lines.add(`${turns}++;`);
        write();
      },
    });
    if (!options.some(({ hasLists }) => hasLists)) {
      packing.branches(options.map(counting));
      continue;
    }
    const lists = keysIn(evidenceOf(family.members[0].command.attempts[0], holder)).filter((key) =>
      isList(holder, key),
    );
    if (options.length > 1) throw new Refusal(span, 'a list that several kinds of record add to');
    packing.block(
      `while (${bare(anyOf(lists.map((key) => isGiven(packing, holder, key, span))))})`,
      () => {
        const cursors = lists
          .map((key) => packing.cursors.get(packing.slotOfKey(holder, key, span).code))
          .join(' + ');
        const before =
          holder.kind === 'object' ? packing.declare('size_t', 'before', cursors) : undefined;
        counting(options[0]).write();
        if (before) packing.failIf(`${cursors} == ${before}`, 'COMMAND');
      },
    );
  }
  if (needsOne) packing.failIf(`!${turns}`, 'COMMAND');
  if (count && turns) sizeOf(packing, count, turns);
}
