import type { BadRecord, Message, RecordReceiver } from '../files/types';
import type { MessageDecoder, Outcome } from './decoder';
import { FAILED } from './failure';
import type { RecordWriter } from './output/types';
import { grouped, inert, labelled, plural } from './terminal';

/** More would push the result off the screen. A file or a pipe gets them all. */
const MOST_MESSAGES_ON_A_SCREEN = 20;
const MOST_WARNINGS_REMEMBERED = 100;
/**
 * Base64 that is unlikely to be a word of a banner: whole groups of four, with more than lower-case
 * letters.
 */
const PLAINLY_BASE64 = /^(?=.+[^a-z])(?:[\w+/=-]{4})+$/;
const SOME_ARE_BASE64 =
  'some payloads look like base64, and the others were read as hex; ' +
  'if all are base64, those values are wrong: add --base64';
const NO_TIME = 'a record has no time, so `@time` is null for it; --time gives such records one';

/**
 * Decodes each record of a file into the writer, and keeps the count and the messages for standard
 * error.
 */
export class Run implements RecordReceiver {
  decoded = 0;
  failed = 0;
  private passedOver = 0;
  private shown = 0;
  private unshown = 0;
  private messages = '';
  private readonly fileWarnings = new Set<string>();
  private hasBase64 = false;
  /** Whether a payload was decoded whose length base64 cannot have. */
  private hasPlainHex = false;

  constructor(
    private readonly decoder: MessageDecoder,
    private readonly writer: RecordWriter,
    /** Whether the user sees failed records in the output as they come. */
    private readonly outputIsWatched: boolean,
  ) {}

  record(found: Message | BadRecord): void {
    for (const outcome of this.decoder.add(found)) this.write(outcome);
  }

  passOver(): void {
    this.passedOver++;
  }

  warn(message: string): void {
    if (this.fileWarnings.has(message)) return;
    if (this.fileWarnings.size < MOST_WARNINGS_REMEMBERED) this.fileWarnings.add(message);
    this.messages += labelled('warning', inert(message));
  }

  /** Called while a live stream is quiet. */
  pause(): void {
    for (const outcome of this.decoder.expire()) this.write(outcome);
  }

  /** Called after the last record. */
  end(): void {
    for (const outcome of this.decoder.flush()) this.write(outcome);
    if (this.hasBase64 && this.decoded > 0 && !this.hasPlainHex) this.warn(SOME_ARE_BASE64);
  }

  takeMessages(): string {
    const { messages } = this;
    this.messages = '';
    return messages;
  }

  summary(): string {
    const parts = [`${plural(this.decoded, 'record')} decoded`, `${grouped(this.failed)} failed`];
    if (this.passedOver > 0) {
      parts.push(`${plural(this.passedOver, 'event')} without a payload passed over`);
    }
    const more =
      ` (${plural(this.unshown, 'more message')} not shown; ` + `add 2> messages.txt for all)`;
    return parts.join(', ') + (this.unshown > 0 ? more : '');
  }

  private write({ line, record, warnings }: Outcome): void {
    this.writer.add(record);
    for (const warning of warnings) this.tell('warning', `line ${line}: ${warning}`);
    if ('data' in record) {
      this.decoded++;
      if (record.time === undefined && record.source.codec.usesTime) this.warn(NO_TIME);
      this.hasPlainHex ||= record.payload.length % 4 !== 0;
      return;
    }
    this.failed++;
    process.exitCode = FAILED;
    this.hasBase64 ||=
      record.error.endsWith('--base64') && PLAINLY_BASE64.test(record.payload ?? '');
    if (!this.outputIsWatched) this.tell('error', `line ${line}: ${record.error}`);
  }

  private tell(severity: 'error' | 'warning', message: string): void {
    const isOnScreen = process.stderr.isTTY && !this.outputIsWatched;
    if (isOnScreen && ++this.shown > MOST_MESSAGES_ON_A_SCREEN) this.unshown++;
    else this.messages += labelled(severity, inert(message));
  }
}
