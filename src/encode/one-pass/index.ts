import { usesSupplied, type Plan } from '../../check/plan';
import { call, get } from '../../program/build';
import type { Block, Local, Program } from '../../program/code';
import { walk } from '../../program/walk';
import type { WritePlan } from '../plan';
import { someStep } from '../plan/walk';
import { Fixed } from './fixed';
import { messageOf, writeSteps } from './steps';
import { Writing, type EncoderOptions } from './writing';

export type { EncoderOptions };

function uses(block: Block, variable: Local): boolean {
  let isUsed = false;
  walk(block, (part) => void (isUsed ||= part === variable));
  return isUsed;
}

function withCursor(plan: Plan, { steps }: WritePlan, options: EncoderOptions): Writing {
  const writing = new Writing(plan);
  const { writer, out, bytes, state, port } = writing;
  writing.options = options;
  writer.assign(out, call('newOutput'));
  const body = writer.nested(() => writeSteps(writing, steps));
  if (uses(body, bytes)) writer.assign(bytes, get(out, 'bytes'));
  if (uses(body, state)) writer.assign(state, call('stateFor', out));
  writer.add({ op: 'block', body });
  writer.add({ op: 'return', value: messageOf(get(out, 'bytes'), port, get(out, 'warnings')) });
  return writing;
}

function withFixedPlaces(plan: Plan, { steps, places }: WritePlan): Fixed | undefined {
  if (!places) return undefined;
  const fixed = new Fixed(plan);
  const { writer, state } = fixed;
  const body = writer.nested(() => fixed.write(steps, places));
  if (uses(body, state)) writer.assign(state, call('newState', 0));
  writer.add({ op: 'block', body });
  return fixed;
}

/** A program `(values, port, supplied) => Message`. */
export function onePassEncoderOf(
  plan: Plan,
  writePlan: WritePlan,
  options: EncoderOptions,
): Program & { readonly obstacle?: string; readonly isSilent: boolean } {
  const { values, port, supplied, state, writer, obstacle } =
    withFixedPlaces(plan, writePlan) ?? withCursor(plan, writePlan, options);
  // Formulas and checksums warn through the state.
  const mayWarn =
    uses(writer.block, state) || someStep(writePlan.steps, ({ kind }) => kind === 'warn');
  return {
    parameters: usesSupplied(plan) ? [values, port, supplied] : [values, port],
    body: writer.block,
    obstacle,
    isSilent: !mayWarn,
  };
}
