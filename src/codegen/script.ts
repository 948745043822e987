import type { Direction } from '../ast/format';
import type { Plans } from '../check';
import { usesSupplied, type Plan } from '../check/plan';
import { encoderOf, type Encoder } from '../encode';
import { decoderOf, frameRules, type Decoder } from '../engine';
import type { Program } from '../program/code';
import { walk } from '../program/walk';
import { Helpers, type ScriptHelper } from './helpers';
import { minified } from './minify';
import { Printer } from './print';
import { canBeLean, shortened } from './shorten';
import { identifier, joined, js, Source, type Json } from './source';

export interface Target {
  readonly title: string;
  /** The longest script that the host takes, in bytes. */
  readonly limit?: number;
  /** Its values go on as JSON. */
  readonly isPlatform?: boolean;
  readonly uplinkOnly?: boolean;
  /** One script holds both directions. Other platforms have a script for each. */
  readonly hasBothDirections?: boolean;
  /** The keys of a downlink's values reach the script in another order than they were sent in. */
  readonly losesKeyOrder?: boolean;
  /** A downlink's values always reach the script as parsed JSON. */
  readonly takesJson?: boolean;
  /** Where to paste it, for its first comment. */
  readonly usage: string;
  /** A comment that the host needs before anything else. */
  readonly firstLine?: string;
  write(script: Script): Source;
}

export interface ScriptOptions {
  readonly direction?: Direction;
  readonly int64?: 'bigint' | 'string';
  /** The host takes radio frames, and sees only the message of an error. */
  readonly isPlatform?: boolean;
  readonly losesKeyOrder?: boolean;
  readonly takesJson?: boolean;
  /** Makes the programs as short as they can be, though hard to read. */
  readonly isMinified?: boolean;
  /** Leaves out the function that reads a downlink back, which no host needs for sending one. */
  readonly skipsDownlinkDecoder?: boolean;
}

/** A decoding program in the script, and the arguments that it looks at. */
export interface ScriptReader {
  readonly name: Source;
  readonly usesPort: boolean;
  readonly usesState: boolean;
}

export interface Declarations {
  /** The tables and functions. The tables are variables, so this must run before any call. */
  readonly programs: Source;
  readonly helpers: Source;
}

/**
 * An encoder that calls one of these counts against limits, or reads the code of a decoder's error.
 */
const NEEDED_IN_FULL: readonly ScriptHelper[] = ['spend', 'occupy', 'checkLength', 'unencodable'];

function helpersOf({ body }: Program): ScriptHelper[] {
  const helpers = new Set<ScriptHelper>();
  walk(body, (code) => {
    if (code.op === 'call') helpers.add(code.helper);
  });
  return [...helpers];
}

/**
 * The programs and helpers of one generated text. Each is written once, when a target first asks
 * for it.
 */
export class Script {
  /** What its first comment should say of it. */
  readonly notes = new Set<string>();
  private readonly helpers = new Set<ScriptHelper>();
  private readonly encoders = new Map<Plan, Encoder>();
  /** The encoders that are in the script. */
  private readonly writers = new Set<Encoder>();
  private readonly decoders = new Map<Plan, Decoder>();
  /** A program is printed last, when it is known what the whole script can do without. */
  private readonly functions = new Map<string, Source | Program>();

  constructor(
    readonly plans: Plans,
    readonly options: ScriptOptions,
  ) {}

  get directions(): Direction[] {
    if (this.options.direction) return [this.options.direction];
    return this.plans.hasNoDownlink ? ['uplink'] : ['uplink', 'downlink'];
  }

  /** A format with one layout uses it whichever way the message goes. */
  planOf(direction: Direction): Plan {
    return (this.plans[direction] ?? this.plans.uplink ?? this.plans.downlink) as Plan;
  }

  frameOf(direction: Direction): Json {
    return frameRules(this.planOf(direction)) as unknown as Json;
  }

  usesTime(direction: Direction): boolean {
    return this.planOf(direction).usesTime;
  }

  paramNames(direction: Direction): string[] {
    return this.planOf(direction).params.map(({ name }) => name);
  }

  /**
   * Whether the programs of this direction take the time and the parameters, as a last argument.
   */
  isSupplied(direction: Direction): boolean {
    return usesSupplied(this.planOf(direction));
  }

  helper(name: ScriptHelper): Source {
    this.helpers.add(name);
    return identifier(name);
  }

  /** Declares a function for one layout, unless the other direction shares it and has done so. */
  declare(verb: string, direction: Direction, write: (name: Source) => Source | Program): Source {
    const isOwnLayout = direction === 'downlink' && this.plans.uplink && this.plans.downlink;
    const name = identifier(verb + (isOwnLayout ? 'Downlink' : 'Payload'));
    if (!this.functions.has(name.text)) this.functions.set(name.text, write(name));
    return name;
  }

  reader(direction: Direction): ScriptReader {
    const plan = this.planOf(direction);
    const { int64, isPlatform = false } = this.options;
    const decoder =
      this.decoders.get(plan) ??
      decoderOf(plan, { int64, keepsPartial: !isPlatform, isForPlatform: isPlatform });
    this.decoders.set(plan, decoder);
    const [, , port] = decoder.parameters;
    let usesPort = false;
    walk(decoder.body, (part) => void (usesPort ||= part === port));
    const name = this.declare('read', direction, () => decoder);
    return { name, usesPort, usesState: decoder.usesState };
  }

  private encoderOf(direction: Direction): Encoder {
    const plan = this.planOf(direction);
    if (!this.encoders.has(plan))
      this.encoders.set(plan, encoderOf(plan, { inFormatOrder: this.options.losesKeyOrder }));
    return this.encoders.get(plan) as Encoder;
  }

  /** Whether any values can be encoded. If none can, the first comment says why. */
  canEncode(direction: Direction): boolean {
    const { obstacle } = this.encoderOf(direction);
    if (obstacle) this.notes.add(`There is no encoder for ${direction}s: ${obstacle}.`);
    return !obstacle;
  }

  usesPort(direction: Direction): boolean {
    return this.encoderOf(direction).usesPort;
  }

  /** Whether the format gives every message a port. */
  namesPort(direction: Direction): boolean {
    const hasDefault = this.planOf(direction).defaultPort !== undefined;
    return hasDefault || Boolean(this.encoderOf(direction).needsPort);
  }

  encoderMayWarn(direction: Direction): boolean {
    return !this.encoderOf(direction).isSilent;
  }

  /**
   * An expression that gives a `Message` for the variables `values` and `port`. `supplied` has the
   * time and the parameters.
   */
  message(direction: Direction, supplied: Source = js`supplied`): Source {
    const encoder = this.encoderOf(direction);
    this.writers.add(encoder);
    const write = this.declare('write', direction, () => encoder);
    const frame = this.frameOf(direction);
    const args = this.isSupplied(direction) ? js`values, port, ${supplied}` : js`values, port`;
    const message = encoder.drafts
      ? js`${this.helper('encodeAll')}(${write}, ${this.reader(direction).name}, ${args})`
      : js`${write}(${args})`;
    const sent = frame ? js`${this.helper('framed')}(${message}, ${frame})` : message;
    const { defaultPort } = this.planOf(direction);
    return defaultPort === undefined
      ? sent
      : js`${this.helper('withPort')}(${sent}, ${defaultPort})`;
  }

  private chooseHelpers(): Helpers {
    const hasFrames = Boolean(this.plans.uplink?.frame ?? this.plans.downlink?.frame);
    const facts = { hasFrames, takesJson: this.options.takesJson };
    const full = new Helpers({ ...facts, isLean: false });
    const decoders = [...this.decoders.values()];
    if (!this.options.isPlatform || !decoders.every(canBeLean)) return full;
    const writers = [...this.writers];
    const calledByWriters = writers.flatMap(helpersOf);
    if (writers.some(({ drafts }) => drafts) || full.reach(calledByWriters, NEEDED_IN_FULL))
      return full;
    return new Helpers({
      ...facts,
      isLean: true,
      triesCommands: calledByWriters.includes('rewind'),
    });
  }

  /** Everything asked for so far. */
  declarations(): Declarations {
    const { isMinified = false } = this.options;
    const helpers = this.chooseHelpers();
    const printer = new Printer(isMinified);
    const printed: Source[] = [];
    const written: Source[] = [];
    for (const [name, code] of this.functions) {
      if (code instanceof Source) written.push(code);
      else
        printed.push(
          printer.function(
            name,
            shortened(code, (helper) => helpers.canFail(helper)),
          ),
        );
    }
    // The helpers that programs call come first, and so get the shortest names.
    const used = [...printer.helpers, ...this.helpers];
    const { lines, renamed } = helpers.declarations(
      used,
      isMinified ? this.helpers : new Set(used),
    );
    const programs = joined([...printer.tableDeclarations(), ...printed], '\n');
    return {
      programs: joined([isMinified ? minified(programs, renamed) : programs, ...written], '\n'),
      helpers: joined([js`// Helpers`, ...lines], '\n'),
    };
  }
}
