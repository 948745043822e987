// Finds things by the names of keys or columns, in a message or a table of no known platform.
import {
  DEVICE_NAMES,
  PAYLOAD_NAMES,
  PORT_NAMES,
  SEQUENCE_NAMES,
  TIME_NAMES,
  VAGUE_PAYLOAD_NAMES,
} from './portable/names';

/** Owners of an id, a time or a port that are not the device or its message. */
const OTHER_OWNER =
  /gateway|^gw|station|hotspot|^lrr|^rx(?:info|metadata)|server|broker|^(?:mqtt|udp|tcp|ip|http)$|^(?:source|src|destination|dst)$|application|tenant|profile/;
/** Where decoded values stand, in our own output and in platforms' messages. */
const DECODED_VALUES = /^(?:data|object|values|decoded.*|payloadfields)$/;
const NOTE = /[([]([^()[\]]*)[)\]]/g;
const ZONE_AFTER_NAME =
  /(?<=time|stamp|date|at)[\s_]((?:utc|gmt)\s*(?:[+-][\d:]+)?|local|[a-z]{1,2}[sd]t|[cew]et|mes?z|(?:africa|america|asia|australia|europe|pacific)\/\S+)\s*$/i;
const ZONE_BEFORE_NAME = /^(utc|gmt|local)[\s_]?(?=time|date)/i;
/** Beside a column `date`, these hold the time of day. */
const CLOCK_NAMES = 'time timeofday clock hour uhrzeit zeit heure hora ora tijd';
const MOST_HEADINGS_KEPT = 1000;

/** A key's path or a column's heading, taken apart. */
export interface Heading {
  /** The last part, in letters and digits only: `Device ID` and `ids.device_id` give `deviceid`. */
  readonly name: string;
  /** The parts before it, spelt in the same way. */
  readonly owners: readonly string[];
  /** What stands in brackets or after the name: a unit, a zone or an owner. */
  readonly notes: readonly string[];
}

/** The index of each fact among some headings. -1 where there is none. */
export interface FactPlaces {
  readonly device: number;
  readonly time: number;
  /** The day, where the time of day stands apart. */
  readonly date: number;
  readonly sequence: number;
  readonly port: number;
}

export function letters(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

// A stream of JSON has the same few keys in message after message.
const knownHeadings = new Map<string, Heading>();

export function headingOf(text: string): Heading {
  const known = knownHeadings.get(text);
  if (known) return known;
  const notes = Array.from(text.matchAll(NOTE), ([, note]) => note.trim());
  const withZone = text.replace(NOTE, '').trim();
  const zone = ZONE_AFTER_NAME.exec(withZone) ?? ZONE_BEFORE_NAME.exec(withZone);
  if (zone) notes.push(zone[1]);
  const bare = zone ? withZone.replace(zone[0], '') : withZone;
  const parts = (/^\w+(?:[./]\w+)+$/.test(bare) ? bare.split(/[./]/) : [bare]).map(letters);
  const heading = { name: parts[parts.length - 1], owners: parts.slice(0, -1), notes };
  if (knownHeadings.size >= MOST_HEADINGS_KEPT) knownHeadings.clear();
  if (text.length <= 200) knownHeadings.set(text, heading);
  return heading;
}

const nameLists = new Map<string, readonly string[]>();

/** How good a heading is for a thing: 0 is the best, and -1 is no match. */
function rankOf({ name, owners }: Heading, names: string): number {
  let list = nameLists.get(names);
  if (!list) nameLists.set(names, (list = names.split(' ')));
  const rank = list.indexOf(name);
  // `device.name` is read as `device name`.
  const isOfDevice = owners.length > 0 && /device(?:info)?$/.test(owners[owners.length - 1]);
  return rank < 0 && isOfDevice ? list.indexOf(`device${name}`) : rank;
}

function bestOf(headings: readonly (Heading | undefined)[], names: string): number {
  let best = -1;
  let bestRank = Infinity;
  headings.forEach((heading, index) => {
    const rank = heading ? rankOf(heading, names) : -1;
    if (rank < 0 || rank >= bestRank) return;
    best = index;
    bestRank = rank;
  });
  return best;
}

/** The payload's index among some headings, or -1. */
export function payloadPlace(texts: readonly string[]): number {
  const headings = texts.map(headingOf);
  const clear = bestOf(headings, PAYLOAD_NAMES);
  return clear >= 0 ? clear : bestOf(headings, VAGUE_PAYLOAD_NAMES);
}

export function isTimeName(text: string): boolean {
  return rankOf(headingOf(text), TIME_NAMES) >= 0;
}

export function isVaguePayloadName(text: string): boolean {
  return rankOf(headingOf(text), VAGUE_PAYLOAD_NAMES) >= 0;
}

export const OFTEN_BASE64 =
  'the payload is read as hex, but The Things Stack has base64 under this name. ' +
  'If it is base64, say so';

/** Whether a name is one that The Things Stack uses for base64, and frame logs use for hex. */
export function isOftenBase64(text: string): boolean {
  return ['frmpayload', 'payloadraw'].includes(headingOf(text).name);
}

/** The index of a key or a column that says how the payload is written, or -1. */
export function encodingPlace(texts: readonly string[]): number {
  return texts.findIndex((text) =>
    /^(?:payload|data)?encoding(?:type)?$/.test(headingOf(text).name),
  );
}

/** The encoding that a payload's key or heading states. */
export function encodingInName(text: string): 'base64' | 'hex' | 'registers' | undefined {
  if (/base\W?64|b64|uplink_message[._/]frm_payload$/i.test(text)) return 'base64';
  if (/registers/i.test(text)) return 'registers';
  return /hex/i.test(text) ? 'hex' : undefined;
}

function belongsToMessage({ owners, notes }: Heading, payload: Heading): boolean {
  const isOthers = (owner: string, depth: number): boolean =>
    owner !== payload.owners[depth] && (OTHER_OWNER.test(owner) || DECODED_VALUES.test(owner));
  return !owners.some(isOthers) && !notes.some((note) => OTHER_OWNER.test(letters(note)));
}

/** Where the facts stand among the other headings. Among equals, the first counts. */
export function factPlaces(texts: readonly string[], payloadText: string): FactPlaces {
  const payload = headingOf(payloadText);
  const headings = texts
    .map(headingOf)
    .map((heading) => (belongsToMessage(heading, payload) ? heading : undefined));
  const time = bestOf(headings, TIME_NAMES);
  const date = bestOf(headings, 'date');
  const clock = bestOf(headings, CLOCK_NAMES);
  const isInTwoColumns = date >= 0 && clock >= 0 && (time === date || time === clock);
  return {
    device: bestOf(headings, DEVICE_NAMES),
    time: isInTwoColumns ? clock : time,
    date: isInTwoColumns ? date : -1,
    sequence: bestOf(headings, SEQUENCE_NAMES),
    port: bestOf(headings, PORT_NAMES),
  };
}
