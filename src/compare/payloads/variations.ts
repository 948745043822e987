import type { Action } from '../../check/plan';
import { Dice } from './dice';
import { explore } from './explore';
import { boundaryPatterns, plausible, tellingPattern } from './patterns';
import { Repairer } from './repair';
import { bySimplicity, widthOf, withLength, withPattern, type Read, type Sample } from './sample';
import { LAST_PORT, LONGEST_PAYLOAD, sourceReads } from './steer';
import type { Run, Tracer } from './tracer';

export interface VariationOptions {
  readonly seed: number;
  /** Numbers to try as tags and values, besides those that the format names. */
  readonly otherTags: readonly number[];
  /** False if the user chose the port. */
  readonly mayChangePort: boolean;
}

const BYTE_VALUES = 256;
/** Devices send payloads of only these bytes when they have nothing to report. */
const ALL_OR_NOTHING = [0x00, 0xff];
const FEW = 8;
/** Smaller numbers in a script are mostly indexes and shifts. */
const LEAST_SENTINEL = 99;
const MOST_SENTINELS = 32;
/** An `if` with so many branches most likely tests a tag. */
const LONG_CHAIN = 4;

/** One item from each source in turn, until all have ended. */
function* inTurn<Item>(sources: readonly Iterable<Item>[]): Iterable<Item> {
  let live = sources.map((source) => source[Symbol.iterator]());
  while (live.length > 0) {
    const stillLive = [];
    for (const iterator of live) {
      const next = iterator.next();
      if (next.done) continue;
      stillLive.push(iterator);
      yield next.value;
    }
    live = stillLive;
  }
}

function isVariable(read: Read): boolean {
  const { action } = read;
  return widthOf(read) > 0 && (action.kind === 'field' || action.kind === 'padding');
}

/** Payloads to compare on, the most telling first. There is no end to them, and some come twice. */
export class Variations implements Iterable<Sample> {
  private readonly dice: Dice;
  private readonly repairer: Repairer;
  private readonly explored: readonly Run[];
  private readonly accepted: readonly Run[];
  /** The fields that decide on a branch or a length. */
  private readonly steering: ReadonlySet<Action>;

  constructor(
    private readonly tracer: Tracer,
    seeds: readonly Sample[],
    private readonly options: VariationOptions,
  ) {
    this.dice = new Dice(options.seed);
    this.repairer = new Repairer(tracer);
    const ports = new Set(seeds.map(({ port }) => port));
    this.explored = explore(tracer, seeds).filter(
      ({ sample }) => options.mayChangePort || ports.has(sample.port),
    );
    this.accepted = this.explored
      .filter(({ error }) => !error)
      .sort((a, b) => bySimplicity(a.sample, b.sample));
    this.steering = new Set(tracer.decisions.all.flatMap(({ sources }) => [...sources.fields]));
  }

  *[Symbol.iterator](): Iterator<Sample> {
    for (const run of this.accepted) yield this.filled(run, tellingPattern);
    for (const run of this.explored) yield run.sample;
    for (const { sample } of this.accepted.slice(0, FEW)) {
      yield* ALL_OR_NOTHING.map(
        (byte) => this.repairer.complete({ ...sample, bytes: sample.bytes.map(() => byte) }).sample,
      );
    }
    // Boundaries find the most, so they get three turns.
    const boundaries = this.boundaries();
    const others = [this.otherTags(), this.sentinels(), this.otherPortsAndCuts(), this.atRandom()];
    yield* inTurn([boundaries, boundaries, boundaries, ...others]);
  }

  /** The same branches with other values in all fields that accept them. */
  private filled(run: Run, patternFor: (read: Read) => bigint): Sample {
    const free = run.reads.filter((read) => isVariable(read) && !this.steering.has(read.action));
    const withNew = (sample: Sample, read: Read): Sample =>
      withPattern(sample, read, patternFor(read));
    const keepsLength = ({ sample }: Run): boolean =>
      sample.bytes.length === run.sample.bytes.length;
    const isGood = (other: Run): boolean => !other.error && keepsLength(other);
    const allAtOnce = this.repairer.complete(free.reduce(withNew, run.sample), keepsLength);
    if (isGood(allAtOnce)) return allAtOnce.sample;
    return free.reduce((sample, read) => {
      const next = this.repairer.complete(withNew(sample, read), keepsLength);
      return isGood(next) ? next.sample : sample;
    }, run.sample);
  }

  /** Each field, in the simplest payload that has it. */
  private simplestReads(): { sample: Sample; read: Read }[] {
    const byField = new Map<Action, { sample: Sample; read: Read }>();
    for (const { sample, reads } of this.accepted) {
      for (const read of reads.filter(isVariable)) {
        if (!byField.has(read.action)) byField.set(read.action, { sample, read });
      }
    }
    return [...byField.values()];
  }

  private boundaries(): Iterable<Sample> {
    const sweeps = this.simplestReads().map(({ sample, read }) => {
      const constants = this.tracer.decisions.flow.constantsFor(read.action);
      return this.withEach(sample, read, boundaryPatterns(read, constants));
    });
    return inTurn(sweeps);
  }

  private *withEach(sample: Sample, read: Read, patterns: readonly bigint[]): Iterable<Sample> {
    for (const pattern of patterns) {
      const run = this.repairer.complete(withPattern(sample, read, pattern));
      if (run.error?.code !== 'too-short') yield run.sample;
    }
  }

  /** The script's own numbers in each field, since it may take one of them for "no value". */
  private sentinels(): Iterable<Sample> {
    const numbers = this.options.otherTags
      .filter((number) => number >= LEAST_SENTINEL)
      .slice(0, MOST_SENTINELS);
    const values = numbers.flatMap((number) => [BigInt(number), BigInt(-number)]);
    const sweeps = this.simplestReads().map(({ sample, read }) => {
      const width = widthOf(read);
      const fitting = values.filter(
        (value) => value >> BigInt(width) === 0n || value >> BigInt(width - 1) === -1n,
      );
      return this.withEach(
        sample,
        read,
        fitting.map((value) => BigInt.asUintN(width, value)),
      );
    });
    return inTurn(sweeps);
  }

  /** Tags that the format does not name, since the decoder may know them. */
  private otherTags(): Iterable<Sample> {
    const everyByte = Array.from({ length: BYTE_VALUES }, (_, byte) => byte);
    const tags = [...new Set([...this.options.otherTags, ...everyByte])].map(BigInt);
    const choices = this.tracer.decisions.all.filter(({ branches }) => branches.length > 1);
    const sweeps = choices.flatMap((decision) => {
      const run = this.accepted.find(({ decisions }) => decisions.has(decision));
      const moment = run?.decisions.get(decision);
      if (!run || !moment) return [];
      const reads = sourceReads(run, moment, decision.sources);
      if (
        reads.length === 0 ||
        (decision.action.kind === 'if' && decision.branches.length < LONG_CHAIN)
      ) {
        return [];
      }
      // A channel byte and a type byte are tried together, as one tag.
      const isPair = reads.length === 2 && reads[1].end === reads[0].start;
      const tag = isPair ? { ...reads[0], start: reads[1].start } : reads[0];
      const fitting = tags.filter((value) => value >> BigInt(widthOf(tag)) === 0n);
      return [this.withEach(run.sample, tag, fitting)];
    });
    return inTurn(sweeps);
  }

  private *otherPortsAndCuts(): Iterable<Sample> {
    for (const { sample } of this.accepted) {
      if (sample.bytes.length > 0) yield withLength(sample, sample.bytes.length - 1);
    }
    const usesPort = this.tracer.decisions.all.some(({ sources }) => sources.usesPort);
    const longest = this.accepted.at(-1)?.sample;
    if (!usesPort || !longest || !this.options.mayChangePort) return;
    for (let port = 1; port <= LAST_PORT; port++) {
      yield this.repairer.complete({ ...longest, port }).sample;
    }
  }

  private *atRandom(): Iterable<Sample> {
    const { dice, accepted } = this;
    const random = (read: Read): bigint => plausible(read, dice.bits(widthOf(read)));
    while (accepted.length > 0) {
      const run = dice.pick(accepted);
      const sample = this.filled(run, random);
      yield sample;
      const fields = run.reads.filter(isVariable);
      if (fields.length > 0) {
        const read = dice.pick(fields);
        yield* this.withEach(sample, read, [random(read)]);
      }
      // In a format of records, two payloads in a row are a payload too.
      const second = this.filled(dice.pick(accepted), random);
      const joined = { ...sample, bytes: Buffer.concat([sample.bytes, second.bytes]) };
      if (joined.bytes.length > LONGEST_PAYLOAD) continue;
      const { error, bytesLeftOver } = this.tracer.run(joined);
      if (!error && bytesLeftOver === 0) yield joined;
    }
  }
}
