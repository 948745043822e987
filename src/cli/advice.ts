// The decoder knows no flags. This adds the one that would help to its errors.
import type { Message } from '../files/types';
import type { Codec, DecodeError, DecodeOptions } from '../index';
import { mayBeBase64 } from '../messages/payload';
import { hasShortBytes } from './typed-payload';

const DECIMAL_LIST = /^[[{(]?\s*-?\d{1,5}(?:[\s,;]+-?\d{1,5})+,?\s*[\]})]?$|^\[\s*\d{1,5}\s*\]$/;

function otherDirectionAdvice(direction: 'uplink' | 'downlink'): string {
  return direction === 'downlink'
    ? 'It fits the downlink layout: add --downlink'
    : 'It fits the uplink layout: leave out --downlink';
}

/** For an error that says that a parameter or the time is missing. */
export function missingFlagAdvice({ message }: Error): string | undefined {
  if (message.endsWith('`@time`, which is null')) return 'Give it with --time';
  const param = /the parameter `([^`]*)` was not given/.exec(message)?.[1];
  return param === undefined ? undefined : `Give it with --param ${param}=VALUE`;
}

function spellingAdvice(payload: string): string | undefined {
  if (DECIMAL_LIST.test(payload)) {
    return 'If these are decimal bytes, add --base decimal; if Modbus registers, add --registers';
  }
  if (hasShortBytes(payload)) return 'If the bytes lack their leading zeros, add --base hex';
  return mayBeBase64(payload) ? 'If it is base64, add --base64' : undefined;
}

function adviceFor(
  error: DecodeError,
  codec: Codec,
  payload: string,
  options: DecodeOptions,
): string | undefined {
  const lacksPort = options.port === undefined && /\bport\b/.test(error.message);
  if (error.code === 'no-case' && lacksPort) return 'Give it with --port';
  if (error.code === 'bad-payload') return options.encoding ? undefined : spellingAdvice(payload);
  if (codec.directions.length < 2 || ['limit', 'incomplete'].includes(error.code)) return undefined;
  const direction = options.direction === 'downlink' ? 'uplink' : 'downlink';
  const other = codec.tryDecode(payload, { ...options, direction, partial: false });
  return other.errors.length === 0 && other.rest === ''
    ? otherDirectionAdvice(direction)
    : undefined;
}

export function withAdvice(
  error: DecodeError,
  codec: Codec,
  { payload, ifShort }: Pick<Message, 'payload' | 'ifShort'>,
  options: DecodeOptions,
): string {
  const advice =
    (error.code === 'too-short' ? ifShort : undefined) ??
    missingFlagAdvice(error) ??
    adviceFor(error, codec, payload, options);
  const cause = error.message.replace(/\. If it is base64.*|: write 0x before hex.*/, '');
  return advice ? `${cause}. ${advice}` : cause;
}
