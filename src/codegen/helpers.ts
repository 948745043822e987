import helperSources from 'virtual:helper-sources';
import type { HelperName } from '../program/code';
import type * as glue from './glue';
import { Source } from './source';

export type ScriptHelper = HelperName | keyof typeof glue;

export interface HelperOptions {
  /** See `shorten/lean.ts`. */
  readonly isLean: boolean;
  /** Whether the format has a `frame`. */
  readonly hasFrames: boolean;
  /** Whether an encoder tries commands in turn, and so reads the codes of its own errors. */
  readonly triesCommands?: boolean;
  /** Whether the values to encode always come as JSON. */
  readonly takesJson?: boolean;
}

export interface HelperLines {
  readonly lines: readonly Source[];
  readonly renamed: ReadonlyMap<string, string>;
}

/** The helper whose text takes the place of another's. See `glue/stand-ins.ts`. */
type StandIns = Partial<Record<HelperName, keyof typeof glue>>;

const IN_ALL_SCRIPTS: StandIns = {
  newBytes: 'zeroList',
  firstBytes: 'shortenedList',
  hexFrom: 'plainHexFrom',
};
const IN_LEAN_SCRIPTS: StandIns = {
  ...IN_ALL_SCRIPTS,
  newState: 'leanState',
  problem: 'leanProblem',
  located: 'leanLocated',
};

const WITHOUT_FRAMES: StandIns = { deframe: 'unusedDeframe' };
const IN_LEAN_ENCODERS: StandIns = { refused: 'leanRefused' };
const FOR_JSON: StandIns = { keysGiven: 'keysInJson', asNumber: 'numberInJson' };

/** Texts and the keys of objects, which must stay as they are; then any word, with its dot. */
const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[{,]\w+:|\.?\w+/g;

/** A helper's text, and the helpers that it names. */
interface Helper {
  readonly source: string;
  readonly needs: readonly string[];
}

let known: ReadonlyMap<string, { whole: Helper; lean?: Helper }> | undefined;

/** Each helper by its name. A name that comes a second time is the helper's lean form. */
function readHelpers(): NonNullable<typeof known> {
  const nameOf = (source: string): string => source.slice('function '.length, source.indexOf('('));
  const sources = helperSources();
  const names = new Set(sources.map(nameOf));
  const helpers = new Map<string, { whole: Helper; lean?: Helper }>();
  for (const source of sources) {
    const name = nameOf(source);
    const needs = [...new Set(source.match(TOKEN))].filter(
      (word) => word !== name && names.has(word),
    );
    const whole = helpers.get(name)?.whole;
    helpers.set(name, whole ? { whole, lean: { source, needs } } : { whole: { source, needs } });
  }
  return helpers;
}

/** The texts of the helpers, in the forms that suit one script. */
export class Helpers {
  private readonly standIns: Readonly<Record<string, string | undefined>>;

  private readonly isLean: boolean;

  constructor({ isLean, hasFrames, triesCommands, takesJson }: HelperOptions) {
    this.isLean = isLean;
    this.standIns = {
      ...(isLean ? IN_LEAN_SCRIPTS : IN_ALL_SCRIPTS),
      ...(!hasFrames && WITHOUT_FRAMES),
      ...(isLean && !triesCommands && IN_LEAN_ENCODERS),
      ...(takesJson && FOR_JSON),
    };
  }

  private sourceOf(name: string): Helper {
    known ??= readHelpers();
    const standIn = this.standIns[name];
    const forms = known.get(standIn ?? name);
    if (!forms) throw new Error(`the build made no text for the helper ${name}`);
    const helper = (this.isLean && forms.lean) || forms.whole;
    if (!standIn) return helper;
    return {
      source: helper.source.replace(standIn, name),
      needs: helper.needs.filter((other) => other !== standIn),
    };
  }

  /** These helpers, and then all that they use. */
  private withNeeds(names: Iterable<string>): string[] {
    const wanted = new Set(names);
    for (const name of wanted) for (const other of this.sourceOf(name).needs) wanted.add(other);
    return [...wanted];
  }

  /** Whether these helpers lead to a call of any of the `others`. */
  reach(names: readonly ScriptHelper[], others: readonly string[]): boolean {
    return this.withNeeds(names).some((name) => others.includes(name));
  }

  /** The lean form of a helper may have no error left. */
  canFail(name: ScriptHelper): boolean {
    return this.withNeeds([name]).some((used) => /\bthrow\b/.test(this.sourceOf(used).source));
  }

  /**
   * The text of these helpers and of all that they use, one a line. Only those in `read` keep their
   * names. `renamed` has the short names of the others.
   */
  declarations(names: readonly ScriptHelper[], read: ReadonlySet<string>): HelperLines {
    const all = this.withNeeds(names);
    const unread = all.filter((name) => !read.has(name));
    const renamed = new Map(unread.map((name, index) => [name, `$${index.toString(36)}`]));
    const lines = all.map((name) => {
      const { source } = this.sourceOf(name);
      return new Source(source.replace(TOKEN, (token) => renamed.get(token) ?? token));
    });
    return { lines, renamed };
  }
}
