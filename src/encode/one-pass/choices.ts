import { binary, call, code, get, list, local, not, plus, table } from '../../program/build';
import type { Block, Code, Exit } from '../../program/code';
import type { Clues } from '../../runtime/writing/choosing';
import { familiesOf, type Family } from '../plan/evidence';
import type { Command, Evidence, Holder, StepOf } from '../plan/write-plan';
import { is } from '../values/inverting';
import { writeSteps } from './steps';
import {
  commandsOf,
  hasDottedKeys,
  keysOfLoop,
  recordsOf,
  takesAllKeys,
  takesPerhaps,
} from './taking';
import { resolveSize } from './words';
import type { Writing } from './writing';

// Choices and loops, which the given keys steer.

export function cluesOf({ constants, required, optional }: Evidence): Clues {
  return {
    ...(constants.size > 0 && { constants: Object.fromEntries(constants) }),
    ...(required.length > 0 && { required }),
    ...(optional.length > 0 && { optional }),
  };
}

function writeCommand(writing: Writing, { attempts }: Command): void {
  const { writer, out } = writing;
  if (attempts.length === 1) return writeSteps(writing, attempts[0]);
  const trial = writer.declare('attempts', call('newAttempts', out));
  const done: Exit = { used: true };
  const body = writer.nested(() => {
    for (const steps of attempts) {
      const attempt = (): void => {
        writeSteps(writing, steps);
        writer.add({ op: 'leave', exit: done });
      };
      writer.catch(attempt, (error) => writer.run(call('rewind', out, trial, error)));
    }
    writer.throw(get(trial, 'failure'));
  });
  writer.add({ op: 'block', exit: done, body });
}

function writeFamily(
  writing: Writing,
  holder: Holder,
  { keys, members }: Family,
  key: Code,
  otherwise?: () => void,
): void {
  const { writer, chosen } = writing;
  if (keys.length === 1 && key.op === 'local')
    writing.chosen = { holder, key: keys[0], local: key };
  if (members.length === 1) {
    writeCommand(writing, members[0].command);
  } else {
    const from = writing.localOf(holder);
    const clues = table(members.map(({ evidence }) => cluesOf(evidence)));
    const refuse = (): void => writer.throw(call('noFit', from, clues));
    writer.add({
      op: 'switch',
      value: call('bestFit', from, clues, key),
      cases: members.map(({ command }, index) => ({
        values: [index],
        body: writer.nested(() => writeCommand(writing, command)),
      })),
      otherwise: writer.nested(otherwise ?? refuse),
    });
  }
  writing.chosen = chosen;
}

function switchOnKey(
  writing: Writing,
  holder: Holder,
  families: readonly Family[],
  key: Code,
  otherwise: Block,
): void {
  const { writer } = writing;
  const cases = families.map((family) => ({
    values: family.keys,
    body: writer.nested(() => writeFamily(writing, holder, family, key)),
  }));
  writer.add({ op: 'switch', value: key, cases, otherwise });
}

export function writeChoice(
  writing: Writing,
  { holder: own, commands, idle, held }: StepOf<'choice'>,
): void {
  const { writer } = writing;
  if (held) {
    const value = writing.heldBy(held);
    writer.if(is(value, undefined), () =>
      writer.throw(call('mustBe', writing.siteOf(held).path, value, 'given')),
    );
    return writeCommand(writing, commands[0]);
  }
  const holder = own as Holder;
  const from = writing.localOf(holder);
  const families = familiesOf(commands, holder);
  const keys = families.flatMap((family) => family.keys);
  const [first] = families;
  const clues = families.flatMap(({ members }) => members.map(({ evidence }) => cluesOf(evidence)));
  const writeIdle = (): void => {
    if (idle) return writeSteps(writing, idle);
    const isNamed = families.length === 1 && first.members.length > 1;
    writer.throw(isNamed ? call('noFit', from, table(clues)) : call('needsKey', from, table(keys)));
  };
  if (!first) return writeIdle();
  if (families.length > 1) {
    const key = writer.declare('key', writing.nextKey(holder, keys));
    return switchOnKey(writing, holder, families, key, writer.nested(writeIdle));
  }
  if (first.members.length > 1 && !idle)
    return writeFamily(writing, holder, first, writing.nextKey(holder, keys));
  const next = writing.nextKey(holder, keys, first.members.length > 1);
  const key = first.members.length > 1 ? writer.declare('key', next) : next;
  writer.if(is(key, undefined), writeIdle, () => writeFamily(writing, holder, first, key));
}

/**
 * `isLastTaker` says that no later step takes from the holder, so a key that the loop does not know
 * is left over.
 */
export function writeLoop(writing: Writing, loop: StepOf<'loop'>, isLastTaker: boolean): void {
  const { writer } = writing;
  const { holder, body, count, needsOne } = loop;
  const from = writing.localOf(holder);
  const choice = commandsOf(loop);
  const families = choice && familiesOf(choice.commands, holder);
  const keys = keysOfLoop(loop);
  // Without a list of its own, the order of the format is that of the object's names.
  const names = [...holder.keys.keys()].filter((name) => keys.includes(name));
  const hasOwnOrder =
    writing.options.inFormatOrder &&
    (hasDottedKeys(holder) || names.some((name, index) => name !== keys[index]));
  const among =
    holder.kind === 'list' || (isLastTaker && choice && !hasOwnOrder) ? undefined : keys;
  const next = writing.nextKey(holder, among, Boolean(choice));
  const key = local('key');
  const turns = count && writer.declare('turns', 0);
  const refuseNone = (): void =>
    writer.throw(
      holder.kind === 'list'
        ? call('refused', 'range', get(from, 'path'), 'must have at least 1 item')
        : call('needsKey', from, table(keys)),
    );
  if (needsOne) writer.if(is(next, undefined), refuseNone);
  const turn = (): void => {
    if (recordsOf(loop).some((steps) => takesPerhaps(steps, holder)))
      writer.run(call('checkProgress', from));
    if (turns) writer.assign(turns, plus(turns, 1));
    const refuseKey = (): void => writer.throw(call('leftOver', from));
    const unknown = takesAllKeys(loop) ? [] : writer.nested(refuseKey);
    if (families) switchOnKey(writing, holder, families, key, unknown);
    else writeSteps(writing, body);
  };
  const test = not(is(choice ? { op: 'keep', local: key, args: [next] } : next, undefined));
  writer.add({ op: 'loop', test, body: writer.nested(turn) });
  if (turns) resolveSize(writing, count, turns, 'records', writing.siteIn(holder));
}

export function writePort(writing: Writing, { inference, isRequired }: StepOf<'port'>): void {
  const { writer, port } = writing;
  const { holder, branches, only } = inference;
  const infer = (): void => {
    if (only !== undefined || !holder) return void writer.assign(port, only ?? null);
    const from = writing.localOf(holder);
    const clues = table(branches.map(({ evidence }) => cluesOf(evidence)));
    const fit = writer.declare('fit', call('bestFit', from, clues));
    const isAsked = isRequired && branches.length > 0;
    writer.if(isAsked ? is(fit, -1) : code(false), () => writer.throw(call('noFit', from, clues)));
    writer.if(binary(fit, '>=', 0), () =>
      writer.assign(port, get(list(branches.map(({ value }) => value ?? null)), fit)),
    );
  };
  writer.if(is(port, null), infer);
}
