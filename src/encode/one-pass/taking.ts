import { evidenceOf, keysIn } from '../plan/evidence';
import { blocksIn, originOf, someStep } from '../plan/walk';
import type { Holder, Step, StepOf, Steps } from '../plan/write-plan';

// Which keys of the values the steps take. A program checks for unused keys only where it must.

type Loop = StepOf<'loop'>;

export function takesFrom(steps: Steps, holder: Holder): boolean {
  return someStep(steps, (step) => {
    const origin = originOf(step);
    return origin !== undefined && 'holder' in origin && origin.holder === holder;
  });
}

/** Whether one of the steps takes from the holder only in some of its branches. */
export function takesPerhaps(steps: Steps, holder: Holder): boolean {
  return steps.some((step) => blocksIn(step).some((block) => takesFrom(block, holder)));
}

export function hasDottedKeys({ keys }: Holder): boolean {
  return [...keys.values()].some((path) => path.length > 1);
}

/** The choice of commands that is the loop's whole body, if it is one. */
export function commandsOf({ body }: Loop): StepOf<'choice'> | undefined {
  const [only] = body;
  return body.length === 1 && only.kind === 'choice' && !only.held && !only.idle ? only : undefined;
}

/** The ways that one turn of the loop can go. */
export function recordsOf(loop: Loop): Steps[] {
  return commandsOf(loop)?.commands.flatMap(({ attempts }) => attempts) ?? [loop.body];
}

export function keysOfLoop(loop: Loop): string[] {
  const keys = recordsOf(loop).flatMap((steps) => keysIn(evidenceOf(steps, loop.holder)));
  return [...new Set(keys)];
}

/** Whether the loop has a record for every key of its object, and so runs until none is left. */
export function takesAllKeys(loop: Loop): boolean {
  const { holder } = loop;
  const keys = new Set(keysOfLoop(loop));
  // The object that a dotted name goes through may be given empty, and is then left over.
  return !hasDottedKeys(holder) && [...holder.keys.keys()].every((key) => keys.has(key));
}

function leavesNoKey(step: Step, holder: Holder): boolean {
  if (step.kind === 'loop') return step.holder === holder && takesAllKeys(step);
  if (step.kind !== 'switch' && step.kind !== 'if') return false;
  return blocksIn(step).every((block) => block.some((inner) => leavesNoKey(inner, holder)));
}

/** Whether a key that was given may still be unused after these steps. */
export function mayLeaveKeys(steps: Steps, holder: Holder): boolean {
  if (holder.kind !== 'object' || steps.some((step) => leavesNoKey(step, holder))) return false;
  return holder.lists.size > 0 || takesPerhaps(steps, holder) || hasDottedKeys(holder);
}
