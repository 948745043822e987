/** One frame's share of a message. It covers `start` up to `end`: bytes, or whole parts. */
export interface Part {
  /** The same for all parts of one message. */
  readonly key: string;
  /** The same for all messages of one device. */
  readonly sender: string;
  /** Whether the key holds something that tells one message of a device from its next. */
  readonly hasShare: boolean;
  readonly unit: 'part' | 'byte';
  readonly start: number;
  readonly end: number;
  /** Where the whole message ends, if this part says so. */
  readonly total?: number;
  readonly bytes: Uint8Array;
}

/** In Unix seconds. */
export interface Moment {
  /** When the network received the frame, if it said. */
  readonly sent: number | null;
  /** When the frame came here. */
  readonly arrived: number;
}

interface Held<Frame> {
  readonly part: Part;
  readonly frame: Frame;
  readonly moment: Moment;
}

const MOST_GAPS_NAMED = 3;

function isSame(first: Part, second: Part): boolean {
  return (
    first.start === second.start &&
    first.total === second.total &&
    first.bytes.length === second.bytes.length &&
    first.bytes.every((byte, index) => byte === second.bytes[index])
  );
}

/** The parts of one message that have come so far, and the frames that they came in. */
export class PartialMessage<Frame> {
  /** In the order of the message. */
  private readonly held: Held<Frame>[] = [];
  private total?: number;
  private covered = 0;
  byteCount = 0;

  get partCount(): number {
    return this.held.length;
  }

  get frames(): Frame[] {
    return this.held.map(({ frame }) => frame);
  }

  get isComplete(): boolean {
    return this.covered === this.total;
  }

  /** When the same part came, if it has. */
  momentOf(part: Part): Moment | undefined {
    return this.held.find((held) => isSame(held.part, part))?.moment;
  }

  /** Whether a new part can belong to the same message as those that are held. */
  fits(part: Part): boolean {
    const total = this.total ?? part.total ?? Infinity;
    if (part.end > total || (part.total ?? total) !== total) return false;
    return this.held.every(({ part: { start, end } }) => {
      const isApart = start !== part.start && (end <= part.start || part.end <= start);
      return isApart && end <= total;
    });
  }

  add(part: Part, frame: Frame, moment: Moment): void {
    const later = this.held.findIndex((held) => held.part.start > part.start);
    this.held.splice(later < 0 ? this.held.length : later, 0, { part, frame, moment });
    this.total ??= part.total;
    this.covered += part.end - part.start;
    this.byteCount += part.bytes.length;
  }

  joinedBytes(): Uint8Array {
    const joined = new Uint8Array(this.byteCount);
    let offset = 0;
    for (const { part } of this.held) {
      joined.set(part.bytes, offset);
      offset += part.bytes.length;
    }
    return joined;
  }

  /** What has not come, in words. */
  missing(): string {
    const { unit } = this.held[0].part;
    const gaps: string[] = [];
    const noteGap = (from: number, to: number): void => {
      if (to === from + 1) gaps.push(`${unit} ${from}`);
      else if (to > from) gaps.push(`${unit}s ${from} to ${to - 1}`);
    };
    let reached = 0;
    for (const { part } of this.held) {
      noteGap(reached, part.start);
      reached = part.end;
    }
    if (this.total === undefined) gaps.push('the last part');
    else noteGap(reached, this.total);
    const more = gaps.length > MOST_GAPS_NAMED ? ', and more' : '';
    return gaps.slice(0, MOST_GAPS_NAMED).join(', ') + more;
  }
}
