import type { Plans } from '../check';
import { givesOnlyFiniteNumbers } from '../check/finite';
import type { Plan } from '../check/plan';
import type { FormatTree } from '../ast/format';
import { explain } from '../explain';
import { badPayload } from '../runtime/shared/payload';
import { problem, shown } from '../runtime/shared/problems';
import { Lines } from '../syntax/lines';
import { assembling } from './assembler';
import { checkedOptions } from './options';
import { Preparation } from './prepare';
import { PayloadReader } from './reader';
import type {
  Codec,
  CompileOptions,
  DecodeOptions,
  DecodeResult,
  Direction,
  Example,
  Format,
  Value,
  Values,
} from './types';
import { encoding } from './writer';

const DIRECTIONS: readonly Direction[] = ['uplink', 'downlink'];
const CHARACTERS_PER_TERM = 4;

const plansOfCodec = new WeakMap<Codec, Plans>();
const finiteness = new WeakMap<Codec, boolean>();

function examplesOf({ examples }: FormatTree, source: string): Example[] {
  const lines = new Lines(examples.length ? source : '');
  return examples.map(({ span, expected, ...rest }) => ({
    ...rest,
    expected: expected as Value,
    line: lines.lineAt(span.start),
  }));
}

/** Reads and checks a format once, for any number of payloads. Throws a `FormatError`. */
export function compile(format: Format, options?: CompileOptions): Codec {
  return compileWithSize(format, options).codec;
}

/**
 * `size` is the format's length, or what its text would be with its types written out if that is
 * more.
 */
export function compileWithSize(
  format: Format,
  compileOptions?: CompileOptions,
): { codec: Codec; size: number } {
  const options = { ...checkedOptions(compileOptions) };
  const preparation = new Preparation(format, options);
  const { tree, plans } = preparation.plan();
  const { language, diagnostics, source } = preparation;
  const size = Math.max(
    source.length,
    CHARACTERS_PER_TERM * ((plans.uplink?.terms ?? 0) + (plans.downlink?.terms ?? 0)),
  );
  const codec = codecOf(plans, options, {
    language,
    warnings: diagnostics,
    examples: examplesOf(tree, source),
  });
  plansOfCodec.set(codec, plans);
  return { codec, size };
}

/** True if the format cannot give NaN or an infinity, so that a host need not look for them. */
export function isAlwaysFinite(codec: Codec): boolean {
  let isFinite = finiteness.get(codec);
  if (isFinite === undefined) {
    // A codec from another copy of the library is not known here.
    const plans = plansOfCodec.get(codec);
    const layouts =
      plans && [plans.uplink, plans.downlink].flatMap((plan) => [plan, plan?.joining]);
    isFinite = layouts?.every((plan) => !plan || givesOnlyFiniteNumbers(plan)) ?? false;
    finiteness.set(codec, isFinite);
  }
  return isFinite;
}

function codecOf(
  plans: Plans,
  options: CompileOptions,
  facts: Pick<Codec, 'language' | 'warnings' | 'examples'>,
): Codec {
  const [uplink, downlink] = DIRECTIONS.map(
    (direction) => plans[direction] && new PayloadReader(plans[direction], options),
  );
  // A format with one layout uses it whichever way the message goes.
  const readers = new Map<unknown, PayloadReader | undefined>([
    ['uplink', uplink ?? downlink],
    ['downlink', plans.hasNoDownlink ? undefined : (downlink ?? uplink)],
  ]);
  const readerFor = (call: DecodeOptions | undefined): PayloadReader => {
    const direction: unknown = call?.direction ?? 'uplink';
    const reader = readers.get(direction);
    if (reader) return reader;
    if (direction === 'downlink')
      throw problem('no-case', 'The format says `downlink none`: this device takes no downlinks');
    throw badPayload(`The direction must be "uplink" or "downlink", not ${shown(direction)}`);
  };
  const general = (payload: unknown, call?: unknown): unknown =>
    readerFor(call as DecodeOptions).decode(payload, call as DecodeOptions);
  const generalTry = (payload: unknown, call?: unknown): unknown => {
    try {
      return readerFor(call as DecodeOptions).tryDecode(payload, call as DecodeOptions);
    } catch (error) {
      if ((error as Error).name !== 'DecodeError') throw error;
      return { data: {}, errors: [error], warnings: [], rest: '' };
    }
  };
  let fastTry: typeof generalTry | undefined;
  const tryDecode: Codec['tryDecode'] = (payload, call) => {
    // Made at the first call, since many programs only decode.
    fastTry ??= readerFor(undefined).fastTryPath(generalTry) ?? generalTry;
    return fastTry(payload, call) as DecodeResult;
  };
  // `tryDecode` reports a direction that is wrong.
  const planFor = ({ direction }: DecodeOptions): Plan | undefined =>
    readers.get(direction ?? 'uplink')?.plan;
  return {
    ...facts,
    ...encoding(plans, options),
    directions: DIRECTIONS.filter((direction) => plans[direction]),
    usesTime: DIRECTIONS.some((direction) => plans[direction]?.usesTime),
    params: plans.params,
    meanings: (plans.uplink ?? plans.downlink)?.meanings ?? [],
    decode: (readerFor(undefined).fastPath(general) ?? general) as () => Values,
    explain: (payload, call) =>
      explain(() => readerFor(call).plan, payload, { ...call, int64: options.int64 }),
    tryDecode,
    hasParts: DIRECTIONS.some((direction) => plans[direction]?.joining),
    assembler: assembling({ planFor, tryDecode }, options),
  };
}
