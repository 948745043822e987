import { choicesText, dispatch, subjectOf } from '../../engine/dispatch';
import type { Site } from '../../engine/lowering';
import { applySteps } from '../../engine/steps';
import {
  binary,
  call,
  code,
  get,
  list,
  local,
  minus,
  native,
  object,
  table,
  times,
} from '../../program/build';
import type { Block, Code } from '../../program/code';
import type { Unsent } from '../../runtime/writing/given';
import { isPort } from '../plan/branches';
import { evidenceOf } from '../plan/evidence';
import { blocksIn } from '../plan/walk';
import type { Definition, Holder, Step, StepOf, Steps } from '../plan/write-plan';
import { is, siteOf } from '../values/inverting';
import { writeChoice, writeLoop, writePort } from './choices';
import { pathIn, writeChecksum, writeField } from './fields';
import { mayLeaveKeys, takesFrom } from './taking';
import { recallWord, reserveWord, resolveSize, setBits, settleWord, writePart } from './words';
import type { Writing } from './writing';

const NO_ONE_PORT = 'has the keys of several ports, and no port was given that takes them all';

/** The names in an object, and those in each object inside it that dotted names reach. */
function namesOf({ keys }: Holder): { names: string[]; inner: Map<string, readonly string[]> } {
  const levels = new Map<string | undefined, Set<string>>([[undefined, new Set()]]);
  for (const path of keys.values()) {
    path.forEach((name, depth) => {
      const outer = depth ? path.slice(0, depth).join('.') : undefined;
      levels.set(outer, (levels.get(outer) ?? new Set<string>()).add(name));
    });
  }
  const inner = [...levels].flatMap(([outer, names]) =>
    outer === undefined ? [] : [[outer, [...names]] as const],
  );
  return { names: [...(levels.get(undefined) ?? [])], inner: new Map(inner) };
}

/** The holder's values that mean "send nothing", by dotted name. */
function unsentByKey({ keys, unsent }: Holder): Unsent | undefined {
  const entries = [...keys].flatMap(([key, path]) => {
    const rule = path.reduce<Unsent[string] | undefined>(
      (rules, name) => (rules && Object.hasOwn(rules, name) ? (rules as Unsent)[name] : undefined),
      unsent,
    );
    return rule ? [[key, rule] as const] : [];
  });
  return entries.length ? Object.fromEntries(entries) : undefined;
}

export function messageOf(bytes: Code, port: Code, warnings: Code): Code {
  return object(['bytes', 'port', 'warnings'], [bytes, port, warnings]);
}

/** Whether the steps only ever `take` from the holder, and take every key. */
function isTakenWhole(holder: Holder, steps: Steps): boolean {
  const isInherited = [...holder.keys.keys()].some((key) => key in Object.prototype);
  const looksAtKeys = (step: Step): boolean =>
    blocksIn(step).length > 0 ||
    (step.kind === 'field' &&
      step.reading.fallback !== undefined &&
      step.reading.fallback.kind !== 'literal');
  return !isInherited && !holder.unsent && !holder.lists.size && !steps.some(looksAtKeys);
}

/** `after` are the steps that follow in the same block. */
function writeEnter(writing: Writing, { holder, origin }: StepOf<'enter'>, after: Steps): void {
  const { writer } = writing;
  const from = writing.localOf(holder);
  const place = writing.placeOf(origin);
  if (holder.kind === 'list')
    return void writer.assign(from, call('enterList', place, writing.take(origin)));
  const { names, inner } = namesOf(holder);
  const own = after.slice(
    0,
    after.findIndex((step) => step.kind === 'leave' && step.holder === holder),
  );
  const isWhole = origin.kind !== 'root' && !inner.size && isTakenWhole(holder, own);
  const mayBeAbsent =
    origin.kind === 'key' &&
    writing.chosen?.key !== origin.key &&
    !evidenceOf(own, holder).required.length;
  writer.assign(
    from,
    call(
      isWhole ? 'enterWhole' : 'enter',
      place,
      writing.take(origin, mayBeAbsent ? object() : undefined),
      table(names),
    ),
  );
  if (inner.size) writer.run(call('spread', from, table(Object.fromEntries(inner))));
  const unsent = unsentByKey(holder);
  const isNothingLeft = unsent && call('dropUnsent', from, table(unsent));
  if (isNothingLeft && origin.kind !== 'root') writer.run(isNothingLeft);
  else if (isNothingLeft)
    writer.if(isNothingLeft, () =>
      writer.add({ op: 'return', value: call('noMessage', writing.port) }),
    );
  for (const key of holder.lists) writer.run(call('expectList', from, key));
}

function computed(writing: Writing, { term, reading }: Definition, site: Site): Code {
  const value = writing.safe('value', writing.formulas.value(term), site);
  if (!reading) return value;
  const result = local('result');
  applySteps(writing, reading, value, result, site);
  return result;
}

function writeSkip(writing: Writing, { size, unit }: StepOf<'skip'>): void {
  const { writer, out } = writing;
  const bits = times(writing.size(size, siteOf(code(''))), unit === 'bits' ? 1 : 8);
  writer.run(call(unit === 'align' ? 'alignTo' : 'skip', out, bits));
}

function writePad({ writer, out, bit }: Writing, { bytes, zero }: StepOf<'pad'>): void {
  // With no record at all, the end mark still makes a payload.
  if (zero === 'end') writer.if(binary(bit, '===', 0), () => writer.run(call('skip', out, 8)));
  writer.run(
    zero === 'command' ? call('refusePadding', out, bytes) : call('alignTo', out, 8 * bytes),
  );
}

function writeClose(writing: Writing, { region, size, holder }: StepOf<'close'>): void {
  const { writer, out } = writing;
  const start = writing.startOf(region);
  const site = writing.siteIn(holder);
  const used = native('Math.ceil', binary(minus(writing.bit, start), '/', 8));
  const room = resolveSize(writing, size, used, 'bytes in a `within`', site);
  if (room !== used || !region.endsOnByte)
    writer.run(call('closeWithin', out, site.path, start, room, region.mustBeFull));
}

function writeBranching(writing: Writing, step: StepOf<'if' | 'switch'>, isLast: boolean): void {
  const { writer, formulas } = writing;
  const site = writing.siteIn(step.holder);
  const blockOf = (steps: Steps): Block =>
    writer.nested(() => writeSteps(writing, steps, isLast ? step.holder : undefined));
  if (step.kind === 'if') {
    const tests = step.branches.map(({ condition }) => formulas.condition(condition));
    const branches = step.branches.map(({ body }, index) => ({
      test: tests[index],
      body: blockOf(body),
    }));
    return writing.guardTests(tests, site, () =>
      writer.add({ op: 'if', branches, otherwise: blockOf(step.otherwise) }),
    );
  }
  const key = writing.simple('key', formulas.value(step.key), site);
  const arms = step.cases.map(({ labels, body }) => ({ labels, body: blockOf(body) }));
  const cause = call('noCase', key, subjectOf(step.key), choicesText(step.cases));
  const noCase = (): void => {
    if (isPort(step.key) && step.cases.length > 1)
      writer.if(is(key, null), () =>
        writer.throw(call('refused', 'no-case', site.path, NO_ONE_PORT)),
      );
    writer.throw(call('noBranch', site.path, cause));
  };
  dispatch(
    writer,
    key,
    formulas.typeOf(step.key),
    arms,
    step.otherwise ? blockOf(step.otherwise) : writer.nested(noCase),
  );
}

function writeOutput(writing: Writing, step: StepOf<'label' | 'agree'>): void {
  const { writer } = writing;
  const { origin } = step;
  if (step.kind === 'label' && origin.kind === 'key') {
    const { holder, key } = origin;
    const mayBeDeclined = holder.unsent && Object.hasOwn(unsentByKey(holder) ?? {}, key);
    const helper = mayBeDeclined ? 'takeUnlessDeclined' : 'takeConstant';
    return writer.run(
      call(helper, writing.localOf(holder), writing.keyOf(holder, key), step.value),
    );
  }
  const given = writer.declare('given', writing.take(origin));
  const found =
    step.kind === 'label'
      ? code(step.value)
      : computed(writing, step.definition, writing.siteOf(origin));
  writer.run(call('agree', writing.placeOf(origin), given, found));
}

function writeStraight(writing: Writing, step: Step): void {
  const { writer, formulas, out } = writing;
  switch (step.kind) {
    case 'constant':
      return writing.putBits(code(step.width), step.order, code(step.value), code(0));
    case 'bytes':
      return writer.run(
        step.bytes.length > 1
          ? call('putAll', out, list(step.bytes))
          : call('put', out, step.bytes[0], 8),
      );
    case 'skip':
      return writeSkip(writing, step);
    case 'field':
      return writeField(writing, step);
    case 'checksum':
      return writeChecksum(writing, step);
    case 'reserve':
      return reserveWord(writing, step.word);
    case 'settle':
      return settleWord(writing, step.word);
    case 'set':
      return setBits(writing, step.word, step.mask, code(step.bits));
    case 'part':
      return writePart(writing, step);
    case 'label':
    case 'agree':
      return writeOutput(writing, step);
    case 'known':
      return formulas.bind(step.variable, code(step.value));
    case 'recall':
      return recallWord(writing, step);
    case 'define': {
      const value = computed(writing, step.definition, siteOf(code(step.variable.name)));
      return void writer.assign(writing.fresh(step.variable), value);
    }
    case 'hold':
      return void writer.assign(writing.heldBy(step.origin), writing.take(step.origin.source));
    case 'count': {
      const site = writing.siteIn(step.holder);
      const length = get(get(writing.localOf(step.holder), 'unused'), 0);
      const count = resolveSize(writing, step.size, length, 'items', site);
      if (count !== length) writer.run(call('checkSize', site.path, length, count, false, 'items'));
      return;
    }
    case 'open':
      return void writer.assign(writing.startOf(step.region), writing.bit);
    case 'close':
      return writeClose(writing, step);
    case 'pad':
      return writePad(writing, step);
    case 'port':
      return writePort(writing, step);
    case 'last':
      return writer.run(call('leave', writing.localOf(step.holder)));
    case 'warn': {
      const message = writing.safe(
        'message',
        formulas.value(step.message),
        writing.siteIn(step.holder),
      );
      return writer.add({ op: 'push', into: get(out, 'warnings'), value: message });
    }
    case 'fail': {
      const site = writing.siteIn(step.holder);
      return writer.throw(
        call('failed', site.path, writing.safe('message', formulas.value(step.message), site)),
      );
    }
    case 'refuse':
      return writer.throw(call('underived', step.name, true));
  }
}

/** `finishing` is the holder that no step after these takes from. */
export function writeSteps(writing: Writing, steps: Steps, finishing?: Holder): void {
  const places: (string | undefined)[] = [];
  for (const [index, step] of steps.entries()) {
    const isLastTaker = (holder: Holder | undefined): boolean => {
      const after = steps.slice(index + 1);
      const endsHere =
        holder === finishing ||
        after.some((later) => later.kind === 'leave' && later.holder === holder);
      return holder !== undefined && endsHere && !takesFrom(after, holder);
    };
    if (step.kind === 'enter') {
      writeEnter(writing, step, steps.slice(index + 1));
      places.push(writing.place);
      if (writing.place !== undefined && 'key' in step.origin)
        writing.place = pathIn(writing.place, step.origin.key);
    } else if (step.kind === 'leave') {
      if (mayLeaveKeys(steps, step.holder))
        writing.writer.run(call('leave', writing.localOf(step.holder)));
      writing.place = places.pop();
    } else if (step.kind === 'choice') {
      writing.perhaps(() => writeChoice(writing, step));
    } else if (step.kind === 'loop') {
      writing.perhaps(() => writeLoop(writing, step, isLastTaker(step.holder)));
    } else if (step.kind === 'if' || step.kind === 'switch') {
      writing.perhaps(() => writeBranching(writing, step, isLastTaker(step.holder)));
    } else {
      writeStraight(writing, step);
    }
    if (step.kind === 'fail' || step.kind === 'refuse') return;
  }
}
