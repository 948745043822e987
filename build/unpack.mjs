import inflate from 'tiny-inflate';
import { fromBase64 } from '../src/runtime/payload';
import { readString } from '../src/runtime/texts';

/** Bundled into the one-file build, to undo `packed` in virtual.mjs. */
export function unpack(base64, length) {
  return JSON.parse(readString(inflate(fromBase64(base64), new Uint8Array(length)), 0, length, 0));
}
