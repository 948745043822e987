import { changesValue } from '../../ast/steps';
import { fixedBits } from '../../check/measure';
import { constantOf, type Plan } from '../../check/plan';
import type { WritePlan } from '../../encode/plan';
import { narrowOf } from '../../encode/plan/conversions';
import {
  Refusal,
  type Definition,
  type Step,
  type StepOf,
  type Steps,
} from '../../encode/plan/write-plan';
import type { Algorithm } from '../../runtime/shared/checksum';
import type { Routine } from './formulas';
import type { Header } from './header';
import type { Struct } from './members';
import { packChoice, packLoop } from './pack-choices';
import { packField, packPart, sizeOf } from './pack-fields';
import { lengthOf, Packing, slotIn, type Slot } from './packing';
import { comment, hex, integer } from './text';
import { bare, constantValue, integerTypeFor, type Value } from './values';

export function checksumCall(
  routine: Routine,
  bytes: string,
  from: string,
  to: string,
  algorithm: Algorithm,
): string {
  const [method, width, polynomial = 0, initial = 0, finalXor = 0] = algorithm;
  const numbers = [polynomial, initial, finalXor].map(hex).join(', ');
  return `${routine.header.helper('checksum')}(${bytes}, (size_t)${from}, ${to}, '${method[0]}', ${width}, ${numbers})`;
}

function startList(packing: Packing, slot: Slot): void {
  const { shape } = slot.member;
  if (shape?.kind === 'list' && shape.count === undefined)
    packing.failIf(`${lengthOf(slot)} > ${packing.header.capacity('MAX_ITEMS')}`, 'RANGE');
  packing.cursors.set(slot.code, packing.declare('size_t', 'next', '0'));
}

function enter(packing: Packing, { holder, origin, span }: StepOf<'enter'>): void {
  const slot = packing.take(origin, span);
  const { shape } = slot.member;
  if (
    holder.kind === 'list' &&
    !slot.member.name &&
    shape?.kind === 'list' &&
    shape.count === undefined
  )
    throw new Refusal(span, 'a list of any length directly inside a list; put it in an object');
  packing.holders.set(holder, slot);
  if (holder.kind === 'list') startList(packing, slot);
  for (const key of holder.lists) startList(packing, packing.slotOfKey(holder, key, span));
}

function recall(packing: Packing, { word, isFinal }: StepOf<'recall'>): void {
  const { reading, variable, width } = word;
  const { least = 0, most = 0 } = narrowOf(reading) ?? {};
  const type = integerTypeFor(least, most);
  const bits = packing.words.get(word)?.bits;
  const sign = integer(2 ** (width - 1));
  const code =
    least < 0 ? `((${type})(((int64_t)${bits} ^ ${sign}) - ${sign}))` : `((${type})${bits})`;
  const steps = isFinal ? reading.steps : reading.steps.filter(changesValue);
  packing.bind(variable, packing.through(steps, { kind: 'number', code, type }));
}

function defined(packing: Packing, { term, reading }: Definition): Value {
  return packing.through(reading?.steps ?? [], packing.value(term));
}

function skip(packing: Packing, { size, unit }: StepOf<'skip'>): void {
  if (packing.parts) return;
  const bits = unit === 'bits' ? packing.size(size) : `(uint32_t)${packing.size(size)} * 8`;
  if (unit === 'align' && !constantOf(size))
    throw new Refusal(size.span, 'an `align` by a formula');
  if (unit === 'align') return packing.fillWhile(`w.at % (${bits})`);
  packing.fillWhile(`w.at < ${packing.declare('uint32_t', 'end', `w.at + ${bits}`)}`);
}

function close(packing: Packing, { region, size }: StepOf<'close'>): void {
  const start = packing.starts.get(region);
  const used = packing.declare('uint32_t', 'used', `(w.at - ${start} + 7) / 8`);
  const room = sizeOf(packing, size, used);
  if (room !== used) packing.failIf(`${used} ${region.mustBeFull ? '!=' : '>'} ${room}`, 'RANGE');
  packing.fillWhile(`w.at < ${start} + (uint32_t)${room} * 8`);
}

function choosePort(packing: Packing, { inference, span }: StepOf<'port'>): void {
  if (inference.only !== undefined) {
    packing.header.define(['uplink port'], Number(inference.only));
    packing.port = constantValue(inference.only);
    return;
  }
  const member = packing.struct.child(packing.struct.root, '@port', span);
  member.shape = { kind: 'integer', least: 0n, most: 255n };
  member.description = 'The port that the payload will be sent on';
  const { code } = slotIn({ member: packing.struct.root, code: 'values' }, member);
  packing.port = packing.held('port', {
    kind: 'number',
    code: `((int32_t)${code})`,
    type: 'int32_t',
  });
}

function packBranching(packing: Packing, step: StepOf<'if' | 'switch'>): void {
  const writing = (steps: Steps | undefined) => (): void =>
    steps ? packSteps(packing, steps) : packing.fail('COMMAND');
  const otherwise = step.otherwise?.length === 0 ? [] : [{ write: writing(step.otherwise) }];
  if (step.kind === 'if')
    return packing.branches([
      ...step.branches.map(({ condition, body }) => ({
        test: packing.condition(condition),
        write: writing(body),
      })),
      ...otherwise,
    ]);
  const key = packing.held('key', packing.value(step.key));
  packing.branches([
    ...step.cases.map(({ labels, body }) => ({
      test: packing.matching(key, labels),
      write: writing(body),
    })),
    ...otherwise,
  ]);
}

function packWord(packing: Packing, step: StepOf<'reserve' | 'settle' | 'set'>): void {
  const { word } = step;
  const { name } = word.variable;
  const known = packing.words.get(word);
  if (step.kind === 'set')
    return packing.lines.add(
      `${known?.bits} = (${known?.bits} & ${hex(~step.mask)}) | ${hex(step.bits)};`,
    );
  if (step.kind === 'settle')
    return packing.lines.add(
      `${packing.header.helper('put')}_part(&w, ${known?.start}, ${known?.bits}, 0, ${word.width}, ${word.reading.order});`,
    );
  const start = packing.declare('uint32_t', `${name} at`, 'w.at');
  packing.words.set(word, {
    start,
    bits: packing.declare('uint32_t', name, hex(word.fallback ?? 0)),
  });
  packing.put('0', word.width, 0);
}

function packStep(packing: Packing, step: Step): void {
  switch (step.kind) {
    case 'constant':
      return packing.put(hex(step.value), step.width, step.order);
    case 'bytes':
      return step.bytes.forEach((byte) => packing.put(hex(byte), 8, 0));
    case 'skip':
      return skip(packing, step);
    case 'pad':
      if (step.zero === 'command') return packing.failIf(`w.at % ${8 * step.bytes}`, 'COMMAND');
      return packing.fillWhile(
        `(w.at % ${8 * step.bytes}${step.zero === 'end' ? ' || !w.at' : ''})`,
      );
    case 'field':
      return packField(packing, step);
    case 'checksum': {
      const from = step.rule.from ? packing.size(step.rule.from) : '0';
      return packing.put(
        checksumCall(packing, 'out', from, 'w.length', step.rule.method),
        fixedBits(step.reading) ?? 0,
        step.reading.order,
      );
    }
    case 'reserve':
    case 'settle':
    case 'set':
      return packWord(packing, step);
    case 'part':
      return packPart(packing, step);
    case 'known':
      return packing.bind(step.variable, constantValue(step.value));
    case 'recall':
      return recall(packing, step);
    case 'define':
      return packing.bind(step.variable, defined(packing, step.definition));
    case 'hold':
      return void packing.helds.set(step.origin, packing.take(step.origin.source, step.span));
    case 'enter':
      return enter(packing, step);
    case 'count': {
      const length = lengthOf(packing.holders.get(step.holder) as Slot);
      const count = sizeOf(packing, step.size, length);
      return packing.failIf(count === length ? '0' : `${length} != ${count}`, 'RANGE');
    }
    case 'open':
      return void packing.starts.set(step.region, packing.declare('uint32_t', 'start', 'w.at'));
    case 'close':
      return close(packing, step);
    case 'choice':
      return packChoice(packing, step);
    case 'loop':
      return packLoop(packing, step);
    case 'if':
    case 'switch':
      return packBranching(packing, step);
    case 'port':
      return choosePort(packing, step);
    case 'last':
      throw new Refusal(step.span, 'a record that ends its loop with `stop`');
    case 'fail':
      return packing.fail('RANGE');
    case 'refuse':
      return packing.fail('COMMAND');
    case 'label':
    case 'agree':
      if (step.origin.kind === 'item') throw new Refusal(step.span, 'a list of computed values');
  }
}

/**
 * Whether the step only gives a variable its value for a warning or a computed value, which C
 * leaves out.
 */
function servesOnlyRemark(steps: Steps, index: number): boolean {
  const isProvision = (step: Step): boolean =>
    step.kind === 'known' || (step.kind === 'recall' && !step.isFinal) || step.kind === 'define';
  const user = steps.slice(index).find((step) => !isProvision(step));
  const step = steps[index];
  const keepsPlace = step.kind === 'define' && step.isEarly;
  return (
    isProvision(step) &&
    !keepsPlace &&
    (user?.kind === 'warn' || user?.kind === 'agree' || user?.kind === 'fail')
  );
}

export function packSteps(
  packing: Packing,
  steps: Steps,
  starts?: ReadonlyMap<Step, number>,
): void {
  for (const [index, step] of steps.entries()) {
    packing.bit = starts?.get(step) ?? 0;
    if (!servesOnlyRemark(steps, index)) packStep(packing, step);
  }
}

/** The lines of `NAME_pack`. */
export function packFunction(
  header: Header,
  plan: Plan,
  writePlan: WritePlan,
  struct: Struct,
  root: Slot,
): string[] {
  const packing = new Packing(header, plan, writePlan, struct, root);
  const { lines, parts } = packing;
  const { name } = header;
  lines.add(
    comment(
      'Returns the length of the payload, or a negative error. ' +
        'After an error, "out" holds no payload.',
    ),
  );
  lines.block(
    `static inline int ${name}_pack(const ${name}_uplink *values, uint8_t *out, size_t room)`,
    () => {
      lines.add('(void)values;');
      if (parts) packing.failIf(parts.length ? `room < ${parts.length}` : '0', 'ROOM');
      else lines.add(`${header.helper('writer')} w = {out, room, 0, 0, false};`);
      if (parts?.length === 0) lines.add('(void)out;', '(void)room;');
      packSteps(packing, writePlan.steps, writePlan.places?.starts);
      parts?.forEach((own, index) =>
        lines.add(`out[${index}] = ${own.length ? `(uint8_t)(${bare(own.join(' | '))})` : 0};`),
      );
      lines.add(
        `return ${parts ? parts.length : `w.is_full ? ${header.failure('ROOM')} : (int)w.length`};`,
      );
    },
  );
  return lines.all;
}
