import type { DecodeOptions } from '../index';
import { looksLikeMessage, readEnvelope, type Facts } from '../messages';
import { Dumps } from '../messages/dump';
import { readFacts } from '../messages/facts';
import { readLine } from '../messages/line';
import type { PageState } from './link';

/** One payload out of the payload box. */
export interface Message extends Facts {
  readonly payload: string;
  readonly encoding: NonNullable<DecodeOptions['encoding']>;
  /** Its line in the box, from 0. A body that holds several lines has none. */
  readonly line?: number;
  /** It came in a webhook body or a dump, so its line is not just its payload. */
  readonly isWrapped?: boolean;
  /** Why it cannot be decoded. */
  readonly error?: string;
}

const OWN_PORT = /\s+port\s+(\d+)\s*$/i;
/** `OWN_PORT` is tried on only the end of a line, since it is slow on a long run of spaces. */
const OWN_PORT_SEARCH_LENGTH = 40;
/** With only one space after it, `0000` is the first field of a payload here. */
const DUMP_OFFSET = /^(?:0x)?0{4,8}(?::\s| {2})/i;
const MAY_BE_A_ROW =
  'this line may be a row of a table, and its payload may be misread; ' +
  'keep only the time and the payload';
const JSON_BODY = /^\s*(?:\[\s*)?\{/;

function messagesInBody(body: string, encoding: Message['encoding'], line?: number): Message[] {
  const envelope = readEnvelope(body, { encoding: encoding === 'hex' ? undefined : encoding });
  const common = { encoding: 'hex', line, isWrapped: true } as const;
  if (envelope.kind === 'uplinks')
    return envelope.uplinks.map((uplink) => ({ ...uplink, ...common }));
  const reason =
    envelope.kind === 'unknown'
      ? envelope.reason
      : `this is an event of the kind \`${envelope.event}\`, which has no payload`;
  return [
    {
      ...common,
      payload: '',
      error: reason.replace(/; name the path of its payload$/, '; paste only its payload'),
    },
  ];
}

export function encodingOf({
  encoding,
  base64,
}: Pick<PageState, 'encoding' | 'base64'>): Message['encoding'] {
  return encoding || (base64 ? 'base64' : 'hex');
}

function withoutOwnPort(written: string): { text: string; port?: number } {
  const match = OWN_PORT.exec(written.slice(-OWN_PORT_SEARCH_LENGTH));
  return match
    ? { text: written.slice(0, -match[0].length), port: Number(match[1]) }
    : { text: written };
}

/** A line of a log may have a time, an id or a topic before its payload. */
function messageInLine(written: string, encoding: Message['encoding'], line: number): Message {
  const { text: untrimmed, ...ownPort } = withoutOwnPort(written);
  const text = untrimmed.trim();
  const message = { payload: text, encoding, line, ...ownPort };
  if (encoding === 'text' || encoding === 'registers' || text === '') return message;
  // People part a payload into its fields here, and the page shows which bytes it took.
  const { payload, device, port, writtenTime, error, doubt } = readLine(text, {
    encoding,
    joinsGroups: true,
  });
  const facts = readFacts({ device, port, time: writtenTime });
  if (doubt === 'cells') facts.warnings = [MAY_BE_A_ROW, ...(facts.warnings ?? [])];
  return { ...message, ...facts, payload, error };
}

/** The hex dumps, each on its last line, and what `messagesOn` makes of the other lines. */
function withDumps(
  lines: readonly string[],
  messagesOn: (written: string, line: number) => Message[],
): Message[] {
  const messages: Message[] = [];
  let lastLine = 0;
  let isInDump = false;
  const dumps = new Dumps(({ payload, error }) =>
    messages.push({ payload, error, encoding: 'hex', line: lastLine, isWrapped: true }),
  );
  lines.forEach((written, line) => {
    const text = written.trim();
    isInDump = (isInDump || DUMP_OFFSET.test(text)) && dumps.take(text, line + 1);
    if (isInDump) lastLine = line;
    else messages.push(...messagesOn(written, line));
  });
  dumps.finish();
  return messages;
}

/**
 * The box holds one webhook body, or a message on each line. Such a message is a body, or a payload
 * that may have `port N` after it.
 */
export function messagesIn(state: Pick<PageState, 'payload' | 'encoding' | 'base64'>): Message[] {
  const text = state.payload;
  const encoding = encodingOf(state);
  const isBody = (written: string): boolean => encoding !== 'text' && looksLikeMessage(written);
  const [firstLine] = text.trimStart().split('\n', 1);
  const spansLines = JSON_BODY.test(text) && !/^\{.*\}\s*$/.test(firstLine);
  if (spansLines && isBody(text)) return messagesInBody(text, encoding);
  const messagesOn = (written: string, line: number): Message[] => {
    if (written.trim() === '') return [];
    return isBody(written)
      ? messagesInBody(written, encoding, line)
      : [messageInLine(written, encoding, line)];
  };
  const lines = text.split('\n');
  return encoding === 'hex' ? withDumps(lines, messagesOn) : lines.flatMap(messagesOn);
}

/** Text that is not a number is passed on as it is, so that the decoder's error can quote it. */
function portIn(box: string): number | undefined {
  const typed = box.trim();
  if (typed === '') return undefined;
  return (Number.isNaN(Number(typed)) ? typed : Number(typed)) as number;
}

/** A message's own port and time win over the boxes. */
export function optionsFor({ port, time, encoding }: Message, state: PageState): DecodeOptions {
  const { direction, params } = state;
  return {
    port: port ?? portIn(state.port),
    time: time ?? (state.time.trim() || undefined),
    params,
    encoding,
    direction,
  };
}

/**
 * The text of the payload box, with `payload` in place of a message's own. If the message is a
 * webhook body on one line, it is kept and the payload goes below it. A body of several lines is
 * replaced. `keepsTime` is for a format that needs the time of such a body.
 */
export function withPayload(
  text: string,
  message: Message,
  payload: string,
  keepsTime: boolean,
): { text: string; line: number } {
  const takesTime = keepsTime && ['hex', 'base64'].includes(message.encoding);
  const port = message.port !== undefined && `port ${message.port}`;
  const alone = [takesTime && message.time, payload, port].filter(Boolean).join(' ');
  if (message.line === undefined) return { text: alone, line: 0 };
  const lines = text.split('\n');
  if (message.isWrapped) {
    lines.splice(message.line + 1, 0, alone);
    return { text: lines.join('\n'), line: message.line + 1 };
  }
  // What a log has around the payload stays.
  const written = lines[message.line];
  const start = withoutOwnPort(written).text.lastIndexOf(message.payload);
  lines[message.line] =
    written.slice(0, start) + payload + written.slice(start + message.payload.length);
  return { text: lines.join('\n'), line: message.line };
}
