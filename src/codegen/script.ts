import type { Direction } from '../ast/format';
import type { Plans } from '../check';
import type { Plan } from '../check/plan';
import { decoderOf, frameRules } from '../engine';
import { helperDeclarations, type ScriptHelper } from './helpers';
import { Printer } from './print';
import { identifier, joined, js, type Json, type Source } from './source';

export interface Target {
  readonly title: string;
  /** The longest script that the host takes, in bytes. */
  readonly limit?: number;
  /** Its values go on as JSON. */
  readonly isPlatform?: boolean;
  readonly uplinkOnly?: boolean;
  /** Where to paste it, for its first comment. */
  readonly usage: string;
  write(script: Script): Source;
}

export interface ScriptOptions {
  readonly direction?: Direction;
  readonly int64?: 'bigint' | 'string';
}

/** The programs and helpers of one generated text. Each is written once, when a target first asks for it. */
export class Script {
  /** What its first comment should say of it. */
  readonly notes = new Set<string>();
  private readonly printer = new Printer();
  private readonly helpers = new Set<ScriptHelper>();
  private readonly functions = new Map<string, Source>();

  constructor(
    private readonly plans: Plans,
    readonly options: ScriptOptions,
  ) {}

  get directions(): Direction[] {
    return this.options.direction ? [this.options.direction] : ['uplink', 'downlink'];
  }

  /** A format with one layout uses it whichever way the message goes. */
  planOf(direction: Direction): Plan {
    return (this.plans[direction] ?? this.plans.uplink ?? this.plans.downlink) as Plan;
  }

  frameOf(direction: Direction): Json {
    return frameRules(this.planOf(direction)) as Json;
  }

  helper(name: ScriptHelper): Source {
    this.helpers.add(name);
    return identifier(name);
  }

  /** Declares a function for one layout, unless the other direction shares it and has done so. */
  declare(verb: string, direction: Direction, write: (name: string) => Source): Source {
    const name = verb + (direction === 'downlink' && this.plans.uplink && this.plans.downlink ? 'Downlink' : 'Payload');
    if (!this.functions.has(name)) this.functions.set(name, write(name));
    return identifier(name);
  }

  reader(direction: Direction, keepsPartial: boolean): { name: Source; usesState: boolean } {
    const program = decoderOf(this.planOf(direction), { int64: this.options.int64, keepsPartial, isUnmetered: !keepsPartial });
    return { name: this.declare('read', direction, (name) => this.printer.function(name, program)), usesState: program.usesState };
  }

  /** Everything asked for so far. The tables are variables, so this must run before any call. */
  declarations(): Source {
    const helpers = helperDeclarations([...this.helpers, ...this.printer.helpers]);
    return joined([...this.printer.tableDeclarations(), ...this.functions.values(), js`// Helpers`, ...helpers], '\n');
  }
}
