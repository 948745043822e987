import type { DecodeOptions } from '../index';
import { looksLikeMessage, readEnvelope, type Facts } from '../messages';
import { readFacts } from '../messages/facts';
import { readLine } from '../messages/line';
import type { PageState } from './link';

/** One payload out of the payload box. */
export interface Message extends Facts {
  readonly payload: string;
  readonly encoding: NonNullable<DecodeOptions['encoding']>;
  /** Its line in the box, from 0. A body that holds several lines has none. */
  readonly line?: number;
  /** It came in a webhook body, so its line is not just its payload. */
  readonly isWrapped?: boolean;
  /** Why it cannot be decoded. */
  readonly error?: string;
}

const OWN_PORT = /\s+port\s+(\d+)\s*$/i;
/** `OWN_PORT` is tried on only the end of a line, since it is slow on a long run of spaces. */
const OWN_PORT_SEARCH_LENGTH = 40;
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

/** A line of a log may have a time, an id or a topic before its payload. */
function messageInLine(written: string, encoding: Message['encoding'], line: number): Message {
  const ownPort = OWN_PORT.exec(written.slice(-OWN_PORT_SEARCH_LENGTH));
  const text = written.slice(0, written.length - (ownPort?.[0].length ?? 0)).trim();
  const message = { payload: text, encoding, line, ...(ownPort && { port: Number(ownPort[1]) }) };
  if (encoding === 'text' || encoding === 'registers' || text === '') return message;
  // People part a payload into its fields here, and the page shows which bytes it took.
  const { payload, device, port, writtenTime, error } = readLine(text, {
    encoding,
    joinsGroups: true,
  });
  return { ...message, ...readFacts({ device, port, time: writtenTime }), payload, error };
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
  return text.split('\n').flatMap((written, line): Message[] => {
    if (written.trim() === '') return [];
    return isBody(written)
      ? messagesInBody(written, encoding, line)
      : [messageInLine(written, encoding, line)];
  });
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
 * The text of the payload box, with `payload` in place of a message. If the message is a webhook
 * body on one line, it is kept and the payload goes below it. A body of several lines is replaced.
 */
export function withPayload(
  text: string,
  message: Message,
  payload: string,
): { text: string; line: number } {
  if (message.line === undefined) return { text: payload, line: 0 };
  const lines = text.split('\n');
  const line = message.line + (message.isWrapped ? 1 : 0);
  lines.splice(line, message.isWrapped ? 0 : 1, payload);
  return { text: lines.join('\n'), line };
}
