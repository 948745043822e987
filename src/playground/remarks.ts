import { placeText } from '../explain/wording';
import type { Direction, Explanation } from '../index';
import { readPayload } from '../messages/payload';
import { button, counted, html, note, type Child } from './dom';
import type { Subject } from './inspector';

/** The switches that can mend a failing payload. */
export interface Remedies {
  setBase64(isOn: boolean): void;
  setDirection(direction: Direction): void;
  usePayload(payload: string): void;
}

const MOST_WARNINGS = 10;
const IS_A_PART =
  'This is one part of a longer message. ' +
  'Put each of its frames on a line, and they are joined below.';

/** Hex that is half typed is valid base64 too, so base64 is offered only for one of these. */
const NOT_IN_HEX = /[g-wyz+/=]/i;

function offer(label: string, apply: () => void): HTMLElement {
  return html('div', { class: 'actions' }, button(label, apply, { class: 'primary' }));
}

function otherEncoding(
  { codec, message, options }: Subject,
  remedies: Remedies,
): HTMLElement | undefined {
  if (options.encoding === 'text' || options.encoding === 'registers') return undefined;
  if (message.isWrapped) return undefined;
  const encoding = options.encoding === 'base64' ? 'hex' : 'base64';
  if (encoding === 'base64' && (!NOT_IN_HEX.test(message.payload) || /\s/.test(message.payload)))
    return undefined;
  const { errors } = codec.tryDecode(message.payload, { ...options, encoding });
  if (errors[0]?.code === 'bad-payload') return undefined;
  return offer(`Read as ${encoding}`, () => remedies.setBase64(encoding === 'base64'));
}

function fromDecimal({ message }: Subject, remedies: Remedies): HTMLElement | undefined {
  if (message.isWrapped || message.encoding !== 'hex' || !message.payload.includes(','))
    return undefined;
  const { payload, error } = readPayload(message.payload, 'decimal');
  return error ? undefined : offer('Read as decimal bytes', () => remedies.usePayload(payload));
}

function otherDirection(
  { codec, message, options }: Subject,
  remedies: Remedies,
): HTMLElement | undefined {
  if (codec.directions.length < 2) return undefined;
  const direction = options.direction === 'downlink' ? 'uplink' : 'downlink';
  const { errors, rest } = codec.tryDecode(message.payload, { ...options, direction });
  if (errors.length || rest) return undefined;
  return offer(`Read as ${direction}`, () => remedies.setDirection(direction));
}

/** The page never guesses the encoding or the direction. It offers the other one, if that works. */
function remedyFor(subject: Subject, code: string, remedies: Remedies): HTMLElement | undefined {
  if (code === 'bad-payload')
    return fromDecimal(subject, remedies) ?? otherEncoding(subject, remedies);
  if (code === 'limit' || code === 'incomplete') return undefined;
  return otherDirection(subject, remedies);
}

/**
 * What stands below the payload box. `unlisted` counts the fields that the page has no room for.
 */
export function remarksOn(
  subject: Subject,
  { error, warnings, reread, omitted }: Explanation,
  unlisted: number,
  remedies: Remedies,
): Child[] {
  const isPart = error?.code === 'incomplete';
  return [
    isPart && note('info', IS_A_PART),
    error && !isPart && note('error', error.message, remedyFor(subject, error.code, remedies)),
    ...[...(subject.message.warnings ?? []), ...warnings]
      .slice(0, MOST_WARNINGS)
      .map((warning) => note('warning', warning)),
    reread.length > 0 &&
      note('info', `Read more than once: ${placeText({ kind: 'field', name: '', bits: reread })}.`),
    omitted + unlisted > 0 &&
      note('info', `Not listed: ${counted(omitted + unlisted, 'more field')}.`),
  ];
}
