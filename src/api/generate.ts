import { listed } from '../ast/wording';
import type { Plans } from '../check';
import { Script, type Target } from '../codegen/script';
import { TARGETS } from '../codegen/targets';
import type { TargetId } from '../codegen/targets/id';
import { shown } from '../runtime/shared/problems';
import { utf8Length } from '../runtime/shared/utf8';
import { C_TITLE, generateC } from './generate-c';
import { fittedText } from './fitted-text';
import { refusal } from './format-error';
import { checkChoice, checkedOptions } from './options';
import { Preparation } from './prepare';
import type { CompileOptions, Direction, Format } from './types';

export interface TargetInfo {
  readonly id: TargetId;
  readonly title: string;
  /** The longest script that the host takes, in bytes. */
  readonly limit?: number;
}

export interface GenerateOptions extends Omit<CompileOptions, 'engine'> {
  readonly target: TargetId;
  /** Makes the script for this direction alone. */
  readonly direction?: Direction;
  /** For the target `c`: what its names start with, in place of `payload`. */
  readonly name?: string;
}

export const targets: readonly TargetInfo[] = [
  ...Object.entries(TARGETS).map(([id, { title, limit }]) => ({
    id: id as TargetId,
    title,
    ...(limit && { limit }),
  })),
  { id: 'c', title: C_TITLE },
];

const IDS = targets.map(({ id }) => id);

/** Gives the target, if it is one of those that are JavaScript. */
function checkTarget({
  target: id,
  direction,
  int64,
  name,
}: Partial<GenerateOptions>): Target | undefined {
  if (!id)
    throw refusal('bad-option', 'the option `target` is missing', `use ${listed(IDS.map(shown))}`);
  checkChoice('target', id, IDS);
  checkChoice('direction', direction, ['uplink', 'downlink']);
  if (id === 'c') return undefined;
  if (name !== undefined) throw refusal('bad-option', 'only the target `c` takes a `name`');
  const target = TARGETS[id];
  if (target.isPlatform && int64 === 'bigint')
    throw refusal(
      'bad-option',
      `\`${id}\` gives JSON, which has no BigInt`,
      'set `int64` to "string"',
    );
  if (target.uplinkOnly && direction === 'downlink')
    throw refusal('bad-option', `\`${id}\` has no script for downlinks`);
  return target;
}

/** The format as text, for the first comment. */
function textOf(format: Format): string {
  if (typeof format === 'string') return format;
  return JSON.stringify(format, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

function plansFor(format: Format, options: Partial<GenerateOptions>): Plans {
  const preparation = new Preparation(format, options);
  const { plans } = preparation.plan();
  const callback = plans.uplink?.callback;
  if (!callback) return plans;
  const problem = 'a function cannot go into generated code';
  return preparation.stage(() =>
    preparation.refuse('bad-format', problem, callback, 'write it as a formula'),
  );
}

/** Source text that decodes the format and needs nothing else. Throws a `FormatError`. */
export function generate(format: Format, generateOptions: GenerateOptions): string {
  const options = checkedOptions(generateOptions);
  const target = checkTarget(options);
  if (!target) return generateC(format, options);
  const plans = plansFor(format, options);
  const { direction, int64 } = options;
  if (direction === 'downlink' && plans.hasNoDownlink) {
    throw refusal(
      'bad-format',
      'the format says `downlink none`, so it has no script for downlinks',
    );
  }
  const script = new Script(plans, {
    direction,
    int64,
    isPlatform: target.isPlatform,
    losesKeyOrder: target.losesKeyOrder,
    takesJson: target.takesJson,
  });
  // Only `ttn` also decodes downlinks.
  const isEncoderAlone = direction === 'downlink' && target.isPlatform && options.target !== 'ttn';
  if (isEncoderAlone && !script.canEncode('downlink')) {
    throw refusal('bad-format', [...script.notes].join());
  }
  const text = fittedText(script, target, textOf(format));
  const size = utf8Length(text);
  if (size <= (target.limit ?? Infinity)) return text;
  const hint =
    target.hasBothDirections && !direction
      ? 'generate a script for each `direction`'
      : 'leave out the fields and cases that you do not need';
  const problem = `the script is ${size} bytes, and \`${options.target}\` allows ${target.limit}`;
  throw refusal('limit', problem, hint);
}
