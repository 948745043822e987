import type { Span } from '../../ast/diagnostic';
import { quote } from '../../ast/wording';
import { isHidden, type ActionOf, type Plan, type Term, type Variable } from '../../check/plan';
import { changesValue } from '../../ast/steps';
import { allParts, FAILS, Folder, isOwn, isPrimitive } from '../values/folding';
import type { PlannedStep } from '../../check/plan';
import { Knowledge, maskOf } from './knowledge';
import type { Bit } from './views';
import {
  Refusal,
  type HeldOrigin,
  type Holder,
  type Inference,
  type Origin,
  type Region,
  type Step,
  type Word,
} from './write-plan';

/** The steps of one branch, and what is known after them. */
interface Branch {
  readonly steps: Step[];
  readonly known: Knowledge;
}

/** What the statements being planned are inside of. */
export interface Scope {
  /** The object or list that they take their values from. */
  readonly holder?: Holder;
  /** In a `conditional` that is a type, where its value comes from. */
  readonly self?: Origin;
  /** The bits that follow up to the end of the payload or `within`, if they are always as many. */
  readonly tail: number | undefined;
  readonly region?: Region;
  /** What a `stop` would end, if no statement follows up to there. */
  readonly stops?: Holder | 'payload';
  /** The holders that a `repeat` around them takes from. */
  readonly repeated: readonly Holder[];
  /** Some key of theirs is given, or else they would not be written. */
  readonly hasEvidence: boolean;
}

/** A statement that cannot be planned until more bits are decided. It returns whether it now is. */
export type Waiting = (isLastChance: boolean) => boolean;

/** Statements that all run, or none of them: a whole layout, a branch, or a turn of a loop. */
export interface Stretch {
  readonly steps: Step[];
  readonly words: Word[];
  waiting: { readonly span: Span; readonly attempt: Waiting }[];
  /** Tags that may be left out, for a later choice in one of `holders` to infer. */
  readonly tags: Map<
    Variable,
    { readonly holders: readonly Holder[]; readonly inferences: Inference[] }
  >;
}

const newStretch = (): Stretch => ({ steps: [], words: [], waiting: [], tags: new Map() });

/** What is shared while one layout is planned. */
export class Planner {
  readonly folder: Folder;
  known: Knowledge;
  stretch = newStretch();
  /** The objects that have been entered and not yet left. */
  readonly entered: Holder[] = [];
  /** Fields that are output and that a formula uses. The solver lets such a field be left out. */
  readonly optional = new Set<Variable>();
  private readonly ids = new Map<Holder, number>();
  private readonly root = this.stretch;

  constructor(
    readonly plan: Plan,
    /** The variables that sizes use. */
    readonly counts: ReadonlySet<Variable>,
    readonly hasEveryField: boolean,
  ) {
    this.folder = new Folder(plan);
    this.known = new Knowledge(this.folder);
  }

  get isAtRoot(): boolean {
    return this.stretch === this.root;
  }

  add(step: Step): void {
    this.stretch.steps.push(step);
  }

  /** Plans a stretch of its own, from what is known in `start`. */
  apart(start: Knowledge, span: Span, plan: () => void): { steps: Step[]; known: Knowledge } {
    const outer = { known: this.known, stretch: this.stretch };
    this.known = start.copy(span);
    this.stretch = newStretch();
    plan();
    this.finish(span);
    const result = { steps: this.stretch.steps, known: this.known };
    Object.assign(this, outer);
    return result;
  }

  /** Adds a choice among `commands`. `idle` is written when the values ask for none of them. */
  addChoice(commands: readonly Branch[], idle: Branch | undefined, scope: Scope, span: Span): void {
    this.join(idle ? [...commands, idle] : commands);
    this.add({
      kind: 'choice',
      holder: scope.holder,
      commands: commands.map(({ steps }) => ({ attempts: [steps] })),
      idle: idle?.steps,
      held: scope.self as HeldOrigin | undefined,
      span,
    });
  }

  /** Takes on what holds after any one of the branches. */
  join(branches: readonly Branch[]): void {
    const { known } = this;
    const [first] = branches;
    for (const [variable, before] of known.words) {
      const states = branches.map((branch) => branch.known.stateOf(variable));
      const union = (mask: 'claimed' | 'loose'): number =>
        states.reduce((all, state) => all | state[mask], before[mask]) >>> 0;
      if (union('claimed') === before.claimed) continue;
      const gaps = states.flatMap((state, index) =>
        state.claimed ? state.gaps : [branches[index].steps],
      );
      known.words.set(variable, {
        ...before,
        claimed: union('claimed'),
        loose: union('loose'),
        gaps,
      });
    }
    for (const branch of branches) for (const key of branch.known.outputs) known.outputs.add(key);
    if (!first) return;
    const agree = (fact: 'phase' | 'isHighFirst'): boolean =>
      branches.every((branch) => branch.known[fact] === first.known[fact]);
    known.phase = agree('phase') ? first.known.phase : undefined;
    known.isHighFirst = agree('isHighFirst') ? first.known.isHighFirst : undefined;
  }

  /** Takes on the bits that `way` has decided, and adds the steps that set them. */
  adopt(way: Knowledge, span: Span): void {
    for (const [variable, before] of this.known.words) {
      const state = way.stateOf(variable);
      const mask = (state.claimed & ~before.claimed) >>> 0;
      if (!mask) continue;
      this.add({ kind: 'set', word: state.word, mask, bits: (state.bits & mask) >>> 0, span });
      this.known.words.set(variable, state);
    }
  }

  /** Whether `way` would decide a count that the values may give themselves. */
  decidesCount(way: Knowledge): boolean {
    return [...this.known.words].some(
      ([variable, { word, claimed }]) => word.origin && way.stateOf(variable).claimed !== claimed,
    );
  }

  declare(variable: Variable, span: Span): void {
    if (this.known.has(variable)) throw new Refusal(span, `${quote(variable.name)} is set twice`);
  }

  /** Whether the terms can be worked out by now. */
  canUse(terms: readonly Term[]): boolean {
    const supports = terms.map((term) => this.known.supportOf(term));
    const loose = supports.findIndex(({ isLoose }) => isLoose);
    if (loose >= 0)
      throw new Refusal(
        terms[loose].span,
        'a formula uses a tag that can have several values here',
      );
    return supports.every(({ open }) => !open.length);
  }

  /**
   * Adds the steps that give the variables in the terms their values. `own` are the steps whose
   * `it` the terms may use.
   */
  use(terms: readonly Term[], own: readonly PlannedStep[] = []): void {
    const mentionsOwn = (term: Term): boolean => allParts(term).some((part) => isOwn(part, own));
    const foreign = (term: Term): Term[] =>
      mentionsOwn(term)
        ? allParts(term).filter((part) => !mentionsOwn(part) && !('left' in part))
        : [term];
    const needed = terms.flatMap(foreign);
    if (!this.canUse(needed))
      throw new Refusal(terms[0].span, 'a formula uses a `let` field that is not decided yet');
    const done = new Set<Variable>();
    const provide = (term: Term): void => {
      for (const part of allParts(term)) {
        if (part.kind !== 'variable' || done.has(part.variable)) continue;
        const { variable, span } = part;
        done.add(variable);
        const value = this.known.isConstant(part) ? this.known.valueOf(part) : FAILS;
        const definition = this.known.definitions.get(variable);
        const word = this.known.words.get(variable)?.word;
        if (isPrimitive(value)) {
          this.add({ kind: 'known', variable, value, span });
        } else if (definition) {
          provide(definition.term);
          this.add({ kind: 'define', variable, definition, span });
        } else if (word) {
          this.add({ kind: 'recall', word, isFinal: false, span });
        }
      }
    };
    needed.forEach(provide);
  }

  /** Plans a statement now if it can be, or else as soon as it can. */
  whenPossible(span: Span, attempt: Waiting): void {
    if (!attempt(false)) this.stretch.waiting.push({ span, attempt });
  }

  retry(isLastChance: boolean): void {
    const { stretch } = this;
    if (stretch.waiting.length)
      stretch.waiting = stretch.waiting.filter(({ attempt }) => !attempt(isLastChance));
  }

  /** Gives the bits that nothing has decided their `default`, or else 0. */
  private closeWord(word: Word, span: Span): void {
    const { known } = this;
    const { claimed, gaps } = known.stateOf(word.variable);
    if (word.fallback === undefined && !word.origin) {
      if (!claimed) this.refuseStretch(word.variable.name, span);
      for (const steps of gaps) steps.unshift({ kind: 'refuse', name: word.variable.name, span });
    }
    if (word.origin) return known.decide(known.wholeOf(word).bits as Bit[]);
    const open = (known.wholeOf(word).bits as Bit[]).filter((bit) => known.isOpen(bit));
    known.decide(open, known.fallbackOf(open) ?? 0);
  }

  /** For a `let` field that nothing decides. Other branches can still be encoded. */
  refuseStretch(name: string, span: Span): void {
    if (this.isAtRoot) throw new Refusal(span, `nothing decides ${quote(name)}`);
    this.stretch.steps.unshift({ kind: 'refuse', name, span });
  }

  /**
   * Plans the statements that wait, after the first `kept`, though that closes the words after the
   * first `keptWords`.
   */
  flush(kept: number, keptWords: number, span: Span): void {
    const { stretch } = this;
    const earlier = stretch.waiting.slice(0, kept);
    stretch.waiting = stretch.waiting.slice(kept);
    this.retry(true);
    if (stretch.waiting.length)
      for (const word of stretch.words.slice(keptWords)) this.closeWord(word, span);
    this.retry(true);
    if (stretch.waiting.length)
      throw new Refusal(
        stretch.waiting[0].span,
        'a formula uses a `let` field that is not decided yet',
      );
    stretch.waiting = earlier;
  }

  /** Ends the stretch: its words are written into their places. */
  finish(span: Span): void {
    this.flush(0, 0, span);
    for (const word of this.stretch.words) {
      this.closeWord(word, span);
      const { variable, reading, width } = word;
      const isConstant = this.known.stateOf(variable).known === maskOf(width);
      const mayFail = reading.steps.some((step) => step.kind === 'map' || !changesValue(step));
      if (mayFail && (!isConstant || this.known.valueOfVariable(variable) === FAILS))
        this.add({ kind: 'recall', word, isFinal: true, span });
      this.add({ kind: 'settle', word, span });
    }
  }

  /** Where the value of a statement comes from. Nothing, for a `let`. */
  originOf({ slot, span }: ActionOf<'field' | 'compute'>, scope: Scope): Origin | undefined {
    if (isHidden(slot)) return undefined;
    if (slot.kind === 'self') return scope.self;
    const holder = scope.holder as Holder;
    if (slot.kind !== 'key' || holder.kind === 'list') return { kind: 'item', holder, key: '' };
    if (!slot.path.every((part) => this.known.isConstant(part) && this.canUse([part])))
      throw new Refusal(span, 'a key is computed');
    const parts = slot.path.map((part) => this.known.valueOf(part));
    if (!parts.every(isPrimitive) || parts.includes(null) || parts.includes('__proto__'))
      throw new Refusal(span, 'a key is computed');
    const path = parts.map(String);
    const key = path.join('.');
    if (!this.ids.has(holder)) this.ids.set(holder, this.ids.size);
    const output = `${this.ids.get(holder)} ${key}`;
    const isRepeated = slot.repeats !== 'last' && scope.repeated.includes(holder);
    if (!slot.append && (isRepeated || this.known.outputs.has(output)))
      throw new Refusal(span, `${quote(key)} is output more than once`);
    const earlier = holder.keys.get(key);
    if (earlier && (earlier.length !== path.length || holder.lists.has(key) !== slot.append))
      throw new Refusal(span, `${quote(key)} has different shapes`);
    this.known.outputs.add(output);
    holder.keys.set(key, path);
    if (slot.append) holder.lists.add(key);
    return { kind: slot.append ? 'item' : 'key', holder, key };
  }
}
