import type { Span } from '../ast/diagnostic';
import { MAX_ENCODED_TERMS } from '../ast/limits';
import type { Plan } from '../check/plan';
import { call } from '../program/build';
import type { Program } from '../program/code';
import type { EncodeErrorCode } from '../runtime/shared/errors';
import { onePassEncoderOf, type EncoderOptions } from './one-pass';
import { writePlanOf } from './plan';
import { isPort } from './plan/branches';
import { Refusal } from './plan/write-plan';
import { solverOf } from './solver';

export type { EncoderOptions };

/** Neither kind of program frames the bytes. */
export interface Encoder extends Program {
  /**
   * If so, it is the solver's, for `encodeAll`. If not, it is
   * `(values, port, supplied) => Message`.
   */
  readonly drafts: boolean;
  /** The values can choose the port. */
  readonly usesPort: boolean;
  /** Each message that it makes has a port, since it refuses all but those of the format. */
  readonly needsPort?: boolean;
  /** No message that it makes has a warning. */
  readonly isSilent?: boolean;
  /** Why it refuses all values, if it does. */
  readonly obstacle?: string;
}

export function refusingEncoder(code: EncodeErrorCode, reason: string): Encoder {
  return {
    parameters: [],
    body: [{ op: 'throw', value: call('refused', code, '', `cannot be encoded: ${reason}`) }],
    drafts: false,
    usesPort: false,
    obstacle: reason,
  };
}

/**
 * Works out, once for a format, how values become bytes. The engines and generated code all run
 * what this gives.
 */
export function encoderOf(plan: Plan, options: EncoderOptions = {}): Encoder {
  if (plan.terms > MAX_ENCODED_TERMS)
    return refusingEncoder(
      'limit',
      'the format is over the limit of 20,000 statements and parts of formulas',
    );
  const writePlan = writePlanOf(plan);
  if (writePlan instanceof Refusal) return { ...solverOf(plan, options), drafts: true };
  const usesPort = writePlan.steps.some(({ kind }) => kind === 'port');
  const needsPort = writePlan.steps.some(
    (step) => step.kind === 'switch' && isPort(step.key) && !step.otherwise,
  );
  return { ...onePassEncoderOf(plan, writePlan, options), drafts: false, usesPort, needsPort };
}

/** The encoder for the downlinks of a format that says `downlink none`. */
export function noDownlinkEncoder(): Encoder {
  return refusingEncoder('no-case', 'the format says `downlink none`');
}

/** What keeps a layout from being encoded in one pass, if anything does. */
export function solverReasonOf(
  plan: Plan,
): { readonly reason: string; readonly span: Span } | undefined {
  const writePlan = plan.terms > MAX_ENCODED_TERMS ? undefined : writePlanOf(plan);
  return writePlan instanceof Refusal
    ? { reason: writePlan.message, span: writePlan.span }
    : undefined;
}
