// Settles how a payload is written, before it goes to the decoder.
import type { Message } from '../files/types';
import { readPayload, withoutLiteral } from '../messages/payload';
import type { Spelling } from '../messages/types';

/** A payload in a spelling that the decoder takes, or else why it has none. */
export interface Spelt {
  readonly payload: string;
  readonly encoding?: 'base64';
  readonly warning?: string;
  readonly error?: string;
}

const BINARY_BYTES = /^[[{(]?\s*0b[01_]{1,9}(?:[\s,]+0b[01_]{1,9})+,?\s*[\]})]?$/i;
const BINARY_OR_HEX = /^0b[01_]{8,}$/;
/** No other spelling starts like this. */
const STARTS_AS_HEX = /^(?:[1-9ac-f]|0[^b])/i;
const SAY_THE_BASE = 'the payload may be binary digits or hex; add --base binary or --base hex';

function converted(payload: string, spelling: Spelling): Spelt {
  const reading = readPayload(payload, spelling);
  return reading.error === undefined ? reading : { payload, error: `the payload ${reading.error}` };
}

/** Arduino's `Serial.print(byte, HEX)` leaves out a byte's leading zero. */
export function hasShortBytes(payload: string): boolean {
  const groups = payload
    .trim()
    .split(/[\s,:-]+/)
    .filter(Boolean);
  return groups.length > 1 && groups.every((group) => /^[\da-f]{1,2}$/i.test(group));
}

function asPlainHex(payload: string): string {
  const bare = withoutLiteral(payload).replace(/^\s*\[(.*)\]\s*$/, '$1');
  return hasShortBytes(bare) ? bare.replace(/\b[\da-f]\b/gi, '0$&') : bare;
}

/** Reads the payloads of one run. `given` is the spelling that the flags name. */
export class PayloadSpelling {
  /** After a payload that can only be hex, `0b00000001` is five bytes of hex too. */
  private hasSeenHex = false;

  constructor(private readonly given: Spelling | undefined) {}

  of({ payload, encoding: stated, isTyped }: Message): Spelt {
    const spelling = stated ?? this.given;
    if (spelling === 'base64') return { payload, encoding: spelling };
    if (stated === 'hex') return { payload };
    if (spelling === 'hex') return { payload: asPlainHex(payload) };
    if (spelling !== undefined) return converted(payload, spelling);
    if (this.hasSeenHex && STARTS_AS_HEX.test(payload)) return { payload };
    if (BINARY_OR_HEX.test(payload)) {
      if (this.hasSeenHex) return { payload };
      return isTyped ? { payload, error: SAY_THE_BASE } : { payload, warning: SAY_THE_BASE };
    }
    if (!/[^\da-f]/i.test(payload)) {
      this.hasSeenHex = true;
      return { payload };
    }
    const isBinary = BINARY_BYTES.test(payload) && /0b[01_]{5}/i.test(payload);
    return isBinary ? converted(payload, 'binary') : { payload: withoutLiteral(payload) };
  }
}
