import version from 'virtual:version';
import { listed } from '../check/wording';
import { Script, type Target } from '../codegen/script';
import { comment, js } from '../codegen/source';
import { plainFunction } from '../codegen/targets/function';
import { ttn } from '../codegen/targets/ttn';
import { shown } from '../runtime/problems';
import { utf8Length } from '../runtime/writing';
import { refusal } from './format-error';
import { checkChoice, checkedOptions } from './options';
import { Preparation } from './prepare';
import type { CompileOptions, Direction, Format } from './types';

export type TargetId = 'function' | 'ttn';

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
}

const TARGETS: Readonly<Record<TargetId, Target>> = { function: plainFunction, ttn };
const IDS = Object.keys(TARGETS) as TargetId[];

export const targets: readonly TargetInfo[] = IDS.map((id) => {
  const { title, limit } = TARGETS[id];
  return { id, title, ...(limit && { limit }) };
});

/** Source text that decodes the format and needs nothing else. Throws a `FormatError`. */
export function generate(format: Format, generateOptions: GenerateOptions): string {
  const options = checkedOptions(generateOptions);
  if (!options.target) throw refusal('bad-option', 'the option `target` is missing', `use ${listed(IDS.map(shown))}`);
  checkChoice('target', options.target, IDS);
  checkChoice('direction', options.direction, ['uplink', 'downlink']);
  const target = TARGETS[options.target];
  if (target.isPlatform && options.int64 === 'bigint') {
    throw refusal('bad-option', `the target \`${options.target}\` gives JSON, which has no BigInt`, 'set `int64` to "string"');
  }
  const preparation = new Preparation(format, options);
  const { plans } = preparation.plan();
  return preparation.stage(() => {
    const callback = plans.uplink?.callback;
    if (callback) preparation.refuse('bad-format', 'a JavaScript function cannot go into generated code', callback, 'write it as a formula');
    const source = preparation.source || JSON.stringify(format, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
    const header = comment(`Made by zergfox ${version}. ${target.title}.\n${target.usage}\n\n${source.trimEnd().replace(/(^|\n)/g, '$1  ')}`);
    const { text } = js`${header}\n\n${target.write(new Script(plans, options))}\n`;
    const size = utf8Length(text);
    if (size > (target.limit ?? size)) preparation.refuse('limit', `the script is ${size} bytes, and \`${options.target}\` allows ${target.limit}`);
    return text;
  });
}
