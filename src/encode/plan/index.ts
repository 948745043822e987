import type { Plan } from '../../check/plan';
import { planGroup } from './fields';
import { placesOf, type Places } from './places';
import { Planner } from './planner';
import { checkChecksums, withRivalsJoined } from './rivals';
import { countsIn } from './sizes';
import { tidied } from './tidy';
import { everyStep } from './walk';
import { Refusal, type Steps } from './write-plan';

export interface WritePlan {
  readonly steps: Steps;
  /** Present if the layout is the same for all values. */
  readonly places?: Places;
}

const WHOLE_FORMAT = { start: 0, end: 0 };

function planned(plan: Plan, hasEveryField: boolean): WritePlan {
  const { root, callback } = plan;
  const { shape } = root;
  if (callback) throw new Refusal(callback, 'the schema has a JavaScript function');
  if (shape.kind !== 'group') throw new Refusal(WHOLE_FORMAT, 'the result is a single value');
  const planner = new Planner(plan, countsIn(shape.body), hasEveryField);
  planGroup(
    planner,
    root,
    shape,
    { origin: { kind: 'root' }, name: 'from', span: WHOLE_FORMAT },
    { tail: 0, stops: 'payload', repeated: [], hasEvidence: false },
  );
  planner.finish(WHOLE_FORMAT);
  const steps = withRivalsJoined(tidied(planner.stretch.steps));
  checkChecksums(steps);
  const places = placesOf(steps);
  const placed = everyStep(steps).find((step) => step.kind === 'field' && step.at !== undefined);
  if (placed && !places)
    throw new Refusal(placed.span, 'a field has `at` in a layout that is not fixed');
  return { steps, places };
}

/**
 * How a layout is written in one pass, or why it cannot be. With `hasEveryField`, no field is ever
 * left out to be worked out from a computed value, as in a C struct.
 */
export function writePlanOf(plan: Plan, hasEveryField = false): WritePlan | Refusal {
  try {
    return planned(plan, hasEveryField);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
