import { PartialMessage, type Moment, type Part } from './message';

export interface StoreLimits {
  readonly maxMessages: number;
  /** In seconds. */
  readonly maxAge: number;
}

/** A message that is no longer waited for. `lack` says why, unless it is complete. */
export interface Ended<Frame> {
  readonly message: PartialMessage<Frame>;
  readonly lack?: string;
}

interface Entry<Frame> {
  readonly message: PartialMessage<Frame>;
  readonly sender: string;
  readonly latest: Moment;
}

const MOST_PARTS_IN_A_MESSAGE = 1024;
const MOST_PARTS_HELD = 20_000;
const MOST_BYTES_HELD = 8 * 1024 * 1024;
/** A network repeats a frame within so many seconds. Later, the same bytes are a new message. */
const LATEST_REPEAT = 60;

const now = (sent: number | null): Moment => ({ sent, arrived: Date.now() / 1000 });

/** Holds parts until their message is complete, within limits on count, size and age. */
export class PartStore<Frame> {
  // In both maps, the entry that has waited longest comes first.
  private readonly waiting = new Map<string, Entry<Frame>>();
  /** Kept so that a late repeat is not taken for the start of another message. */
  private readonly complete = new Map<string, Entry<Frame>>();
  private partsHeld = 0;
  private bytesHeld = 0;
  private ended: Ended<Frame>[] = [];

  constructor(private readonly limits: StoreLimits) {}

  /** Gives the messages that this part completes or pushes out. */
  add(part: Part, frame: Frame, sent: number | null): Ended<Frame>[] {
    const moment = now(sent);
    this.dropOld(moment, part);
    if (!this.isRepeat(part, moment)) this.hold(part, frame, moment);
    this.dropExcess();
    return this.takeEnded();
  }

  /** Gives the messages that have waited too long by the clock. */
  expire(): Ended<Frame>[] {
    this.dropOld(now(null));
    return this.takeEnded();
  }

  flush(): Ended<Frame>[] {
    for (const key of this.waiting.keys()) this.drop(key, 'no more frames came');
    for (const key of this.complete.keys()) this.remove(key);
    return this.takeEnded();
  }

  private isRepeat(part: Part, moment: Moment): boolean {
    const waiting = this.waiting.get(part.key);
    if (waiting) return waiting.message.momentOf(part) !== undefined;
    const complete = this.complete.get(part.key);
    const first = complete?.message.momentOf(part);
    if (!complete || !first) return false;
    const haveTimes = first.sent !== null && moment.sent !== null;
    const apart = haveTimes ? Math.abs(moment.sent - first.sent) : moment.arrived - first.arrived;
    if (apart > LATEST_REPEAT) return false;
    // With nothing shared, the next message may well begin with the same bytes.
    return part.hasShare || (complete.message.partCount > 1 && first === complete.latest);
  }

  private hold(part: Part, frame: Frame, latest: Moment): void {
    const { key } = part;
    const earlier = this.waiting.get(key)?.message;
    const goesOn = earlier?.fits(part) ? earlier : undefined;
    if (goesOn) this.remove(key);
    else this.drop(key, 'a part came that does not fit it');
    const message = goesOn ?? new PartialMessage<Frame>();
    message.add(part, frame, latest);
    if (message.isComplete) this.ended.push({ message });
    (message.isComplete ? this.complete : this.waiting).set(key, {
      message,
      sender: part.sender,
      latest,
    });
    this.partsHeld += message.partCount;
    this.bytesHeld += message.byteCount;
    if (message.partCount >= MOST_PARTS_IN_A_MESSAGE) {
      this.drop(key, `it reached the limit of ${MOST_PARTS_IN_A_MESSAGE} parts`);
    }
  }

  /** An export may list the newest frame first, so time counts in both directions. */
  private isOld({ latest }: Entry<Frame>, { sent, arrived }: Moment): boolean {
    const apart = sent === null || latest.sent === null ? 0 : Math.abs(sent - latest.sent);
    return Math.max(apart, arrived - latest.arrived) > this.limits.maxAge;
  }

  private dropOld(moment: Moment, part?: Part): void {
    const cause = `no part came for ${this.limits.maxAge} seconds`;
    for (const entries of [this.waiting, this.complete]) {
      for (const [key, entry] of entries) {
        // A file may list one device after another, so the times of others say nothing.
        const sent = entry.sender === part?.sender ? moment.sent : null;
        if (!this.isOld(entry, { ...moment, sent })) break;
        this.drop(key, cause);
      }
      const own = part && entries.get(part.key);
      if (own && this.isOld(own, moment)) this.drop(part.key, cause);
    }
  }

  private dropExcess(): void {
    const isFull = (): boolean =>
      this.waiting.size + this.complete.size > this.limits.maxMessages ||
      this.partsHeld > MOST_PARTS_HELD ||
      this.bytesHeld > MOST_BYTES_HELD;
    for (const entries of [this.complete, this.waiting]) {
      for (const key of entries.keys()) {
        if (!isFull()) return;
        this.drop(key, 'too many others were waiting');
      }
    }
  }

  /** Forgets a message, and reports it if it was not complete. */
  private drop(key: string, cause: string): void {
    const message = this.waiting.get(key)?.message;
    if (message) this.ended.push({ message, lack: `it lacks ${message.missing()}, and ${cause}` });
    this.remove(key);
  }

  private remove(key: string): void {
    const entry = this.waiting.get(key) ?? this.complete.get(key);
    if (!entry) return;
    this.partsHeld -= entry.message.partCount;
    this.bytesHeld -= entry.message.byteCount;
    this.waiting.delete(key);
    this.complete.delete(key);
  }

  private takeEnded(): Ended<Frame>[] {
    const { ended } = this;
    this.ended = [];
    return ended;
  }
}
