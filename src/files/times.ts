import { isoText } from '../messages/iso-time';
import { quoted } from '../messages/json';
import { FileError } from './file-error';
import { TimeColumn } from './time-column';
import { timeZone, type TimeZone } from './time-zone';
import type { BadRecord, DateOrder, InputFlags, Message, RecordReceiver } from './types';
import { readWrittenTime, type Clock } from './written-time';

/** How many records may wait for a date that shows whether the day or the month comes first. */
const MOST_WAITING = 50_000;
/** Rows that name their own zones have a heading for each zone. */
const MOST_COLUMNS_KEPT = 100;
const ORDER_NAMES = { dmy: 'a date with the day first', mdy: 'a date with the month first' };
const GIVE_ORDER =
  'Add --date-order dmy for the day first, or --date-order mdy for the month first';

function warned(message: Message, warning: string): Message {
  return { ...message, warnings: [...(message.warnings ?? []), warning] };
}

function undated(message: Message, cause: string): Message {
  return warned(message, `time is left out: ${quoted(message.writtenTime)} ${cause}`);
}

/**
 * Turns each record's `writtenTime` into `time`. A time that cannot be read is a warning, since the
 * payload may be good.
 */
export class TimeReader implements RecordReceiver {
  /** That of `--timezone`. */
  private readonly zone: TimeZone | undefined;
  private readonly columns = new Map<string | undefined, TimeColumn>();
  private order: DateOrder | undefined;
  private waiting: (Message | BadRecord)[] = [];

  constructor(
    private readonly name: string,
    flags: InputFlags,
    private readonly receiver: RecordReceiver,
  ) {
    this.zone = flags.timezone === undefined ? undefined : timeZone(flags.timezone);
    this.order = flags.dateOrder;
  }

  passOver(): void {
    this.receiver.passOver();
  }

  warn(message: string): void {
    this.receiver.warn(message);
  }

  record(record: Message | BadRecord): void {
    if ('error' in record || !record.writtenTime) return this.pass(record);
    const written = readWrittenTime(record.writtenTime);
    if (!written || !('byOrder' in written)) {
      if (this.waiting.length > 0) this.wait(record);
      else this.receiver.record(this.dated(record, written, 'a date and time'));
      return;
    }
    const { dmy, mdy } = written.byOrder;
    if (!this.order && !(dmy && mdy)) this.settle(dmy ? 'dmy' : 'mdy');
    if (!this.order) return this.wait(record);
    this.receiver.record(this.dated(record, written.byOrder[this.order], ORDER_NAMES[this.order]));
  }

  pause(): void {
    if (this.waiting.length === 0) return;
    this.receiver.warn(`${this.doubt()}, so the records wait for a date that tells. ${GIVE_ORDER}`);
  }

  end(isStopped = false): void {
    if (this.waiting.length === 0) return;
    if (!isStopped) {
      throw new FileError(`${this.doubt()}, and the dates that follow do not tell. ${GIVE_ORDER}`);
    }
    for (const record of this.waiting.splice(0)) {
      const isUnsure =
        !('error' in record) && 'byOrder' in (readWrittenTime(record.writtenTime ?? '') ?? {});
      if (isUnsure) this.receiver.record(undated(record, 'may have the day or the month first'));
      else this.record(record);
    }
  }

  private doubt(): string {
    const { line, writtenTime } = this.waiting[0] as Message;
    return `${this.name}, line ${line}: ${quoted(writtenTime)} may have the day or the month first`;
  }

  /** Keeps the file's order: nothing overtakes a record that waits. */
  private pass(record: Message | BadRecord): void {
    if (this.waiting.length > 0) this.wait(record);
    else this.receiver.record(record);
  }

  private wait(record: Message | BadRecord): void {
    if (this.waiting.push(record) > MOST_WAITING) this.end();
  }

  private settle(order: DateOrder): void {
    this.order = order;
    for (const record of this.waiting.splice(0)) this.record(record);
  }

  private columnUnder(heading: string | undefined): TimeColumn {
    const known = this.columns.get(heading);
    if (known) return known;
    if (this.columns.size >= MOST_COLUMNS_KEPT) this.columns.clear();
    const column = new TimeColumn(heading, this.zone);
    this.columns.set(heading, column);
    return column;
  }

  private dated(message: Message, clock: Clock | undefined, expected: string): Message {
    const column = this.columnUnder(message.timeHeading);
    const isDate = column.isDate(message.writtenTime ?? '', clock);
    if (!clock || !isDate) return undated(message, `is not ${expected}`);
    if (clock.offset !== undefined) {
      message.time = isoText(clock.wallClock - clock.offset);
      return message;
    }
    const zone = clock.namesZone ? this.zone : column.zone;
    if (!zone) {
      const cause = clock.namesZone
        ? 'has a zone whose short name may mean several'
        : `is in the zone of ${quoted(column.heading)}`;
      return undated(message, `${cause}; name it with --timezone`);
    }
    const instants = zone(clock.wallClock);
    if (instants.length === 0) return undated(message, 'was skipped when the clocks went forward');
    message.time = isoText(instants[0]);
    if (instants.length === 1) return message;
    const written = quoted(message.writtenTime);
    return warned(message, `${written} came twice when the clocks went back; the first is taken`);
  }
}
