import { Dumps, startsDump } from '../messages/dump';
import { isForm } from '../messages/json';
import { looksLikePayload, readLine, type LineRules } from '../messages/line';
import { isColumnNumber } from './columns';
import { isFiller, LineReader } from './lines';
import { readMessage } from './messages';
import { SpreadsheetDamage, unwrapped } from './spreadsheet';
import type { InputFlags, Message, RecordReceiver } from './types';

const DOUBTS = {
  groups:
    'groups of digits on a line are joined into one payload; ' +
    "if the first is a device's id or a count, give the payload's place, as in --column 2",
  cells:
    'lines are read as a time, a device and a payload; ' +
    "if they have other columns, give the payload's number with --column",
};

/** Where applications send downlinks to ChirpStack and The Things Stack. */
const DOWNLINK_TOPIC = /\/(?:command\/down|down\/(?:push|replace))\s+$/;

interface LoggedMessage {
  readonly message: string;
  /** What stands before it on the line. */
  readonly prefix: string;
}

/**
 * A platform's message on a line. It may follow a topic (`mosquitto_sub -v`), a time, or an event
 * stream's `data:`.
 */
function messageOn(line: string): LoggedMessage | undefined {
  if (/^\{(?!\s*\d)/.test(line)) return { message: line, prefix: '' };
  if (isForm(line)) return { message: line, prefix: '' };
  const json = line.endsWith('}') ? /^([^{"#]*\s)(\{ ?"[^"].*)/.exec(line) : null;
  // A web server's log has the query of a request among other words.
  const [, prefix, message] =
    json ?? /^(.{1,300}?[\s?])((?:\w+=[^\s&]*&)+\w+=[^\s&"]*)/.exec(line) ?? [];
  return message === undefined ? undefined : { message, prefix };
}

/** A board may colour its log for a terminal. */
function withoutColours(line: string): string {
  // eslint-disable-next-line no-control-regex
  return line.includes('\x1b') ? line.replace(/\x1b\[[\d;]*m/g, '') : line;
}

function withoutComment(line: string): string {
  return unwrapped(line.replace(/\s(?:#|\/\/\s).*/, '').trimEnd());
}

function lineRules({ encoding, column, inputFormat }: InputFlags): LineRules {
  return {
    encoding,
    column: isColumnNumber(column) ? Number(column) : undefined,
    joinsGroups: inputFormat === 'lines',
  };
}

export function holdsMessage(line: string): boolean {
  return !line.startsWith('sep=') && messageOn(line) !== undefined;
}

/** Whether a trimmed line has a payload, alone or after what a log puts before it. */
export function holdsPayload(line: string, flags: InputFlags): boolean {
  if (startsDump(line)) return true;
  const { payload, error } = readLine(withoutComment(withoutColours(line)), lineRules(flags));
  // A line that is refused for a doubt about its first group still shows what kind of file this is.
  if (error !== undefined) return /^[\da-f ]+$/i.test(payload);
  return looksLikePayload(payload, flags.encoding);
}

/** Reads one payload, or one platform's message, a line. */
export class PayloadLines extends LineReader {
  private readonly damage: SpreadsheetDamage;
  private readonly dumps: Dumps;
  private readonly rules: LineRules;
  private readonly isHex: boolean;

  constructor(
    private readonly flags: InputFlags,
    private readonly receiver: RecordReceiver,
    /** Whether the lines are a spreadsheet's only column. */
    private readonly fromSpreadsheet: boolean,
  ) {
    super();
    this.damage = new SpreadsheetDamage(receiver);
    this.dumps = new Dumps(({ line, payload, error }) =>
      receiver.record(error ? { line, payload, error } : { line, payload, encoding: 'hex' }),
    );
    this.rules = lineRules(flags);
    this.isHex = (flags.encoding ?? 'hex') === 'hex';
  }

  pause(): void {
    this.dumps.finish();
  }

  override end(isStopped?: boolean): void {
    super.end(isStopped);
    this.dumps.finish();
  }

  protected line(text: string, line: number): void {
    if (this.flags.encoding === 'text') {
      if (text !== '') this.receiver.record({ line, payload: text });
      return;
    }
    const trimmed = withoutColours(text).trim();
    if (this.isHex && this.rules.column === undefined && this.dumps.take(trimmed, line)) return;
    if (isFiller(trimmed)) return;
    const logged = messageOn(trimmed);
    if (logged) this.readLogged(logged, line);
    else this.readPayload(withoutComment(trimmed), line);
  }

  /** The time of the log's entry counts for a message that has none. */
  private readLogged({ message, prefix }: LoggedMessage, line: number): void {
    if (DOWNLINK_TOPIC.test(prefix)) return this.receiver.passOver();
    const writtenTime = prefix === '' ? undefined : readLine(`${prefix} 00`).writtenTime;
    readMessage(message, { line, writtenTime }, this.flags, this.receiver);
  }

  private readPayload(text: string, line: number): void {
    const { payload, device, port, writtenTime, error, doubt } = readLine(text, this.rules);
    if (error !== undefined) return this.receiver.record({ line, payload: text, error });
    if (doubt) this.receiver.warn(DOUBTS[doubt]);
    const message: Message = { line, payload, device, port, writtenTime, isTyped: true };
    const isSuspect = this.isHex && (this.fromSpreadsheet || /E\+\d+$/i.test(payload));
    this.receiver.record(isSuspect ? this.damage.inspect(message) : message);
  }
}
