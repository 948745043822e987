import { shapeOfTable } from '../messages/known';
import {
  encodingInName,
  encodingPlace,
  headingOf,
  isOftenBase64,
  factPlaces,
  letters,
  payloadPlace,
  type FactPlaces,
} from '../messages/names';
import type { PlatformShape } from '../messages/portable/platforms';

/** Where a table keeps each thing. -1 where it has no such column. */
export interface Columns extends FactPlaces {
  readonly payload: number;
  /** Whether the header says that the payload is base64. */
  readonly base64: boolean;
  readonly isOftenBase64: boolean;
  /** A column that says for each row how its payload is written. */
  readonly encoding: number;
  /** A column that has the zone of each row's time. */
  readonly zone: number;
  /** The headings of the time and the date, either of which may name a zone. */
  readonly timeHeading: string | undefined;
  /** Whether the time's heading is `Date`, so that the time of day may stand elsewhere. */
  readonly isTimeADate: boolean;
  /** The platform whose messages were flattened into this table. */
  readonly shape?: PlatformShape;
  /** A column that is filled in while the payload is still encrypted. */
  readonly encrypted: number;
}

export function isColumnNumber(column: string | undefined): column is string {
  return column !== undefined && /^[1-9]\d*$/.test(column);
}

function wantedColumn(headings: readonly string[], wanted: string): number {
  if (isColumnNumber(wanted)) return Number(wanted) <= headings.length ? Number(wanted) - 1 : -1;
  const exact = headings.indexOf(wanted);
  if (exact >= 0) return exact;
  return headings.findIndex((heading) => heading !== '' && letters(heading) === letters(wanted));
}

/** The column at the first of a platform's paths, such as `ids.eui|ids.name`. */
function columnAt(headings: readonly string[], paths = ''): number {
  const present = paths.split('|').find((path) => path !== '' && headings.includes(path));
  return present === undefined ? -1 : headings.indexOf(present);
}

function timeHeadingOf(time: string | undefined, date: string | undefined): string | undefined {
  const notes = date === undefined ? [] : headingOf(date).notes;
  return time && time + notes.map((note) => ` (${note})`).join('');
}

/** The columns that a header names, if the payload is among them. `wanted` is `--column`. */
export function findColumns(
  headings: readonly string[],
  wanted: string | undefined,
): Columns | undefined {
  const seen = shapeOfTable(headings);
  const known = seen?.platform === 'sigfox' ? undefined : seen;
  const usual = known ? columnAt(headings, known.payload) : payloadPlace(headings);
  const payload = wanted === undefined ? usual : wantedColumn(headings, wanted);
  if (payload < 0) return undefined;
  const shape = payload === usual ? known : undefined;
  const others = headings.map((heading, index) => (index === payload ? '' : heading));
  const named = factPlaces(others, headings[payload]);
  const place = (fact: 'device' | 'time' | 'sequence' | 'port'): number => {
    const own = columnAt(headings, known?.[fact]);
    return own >= 0 ? own : named[fact];
  };
  const keyName = shape?.encrypted?.split('.').at(-1);
  return {
    payload,
    device: place('device'),
    time: place('time'),
    date: named.date,
    sequence: place('sequence'),
    port: place('port'),
    base64: shape?.base64 || encodingInName(headings[payload]) === 'base64',
    isOftenBase64: isOftenBase64(headings[payload]),
    encoding: encodingPlace(others),
    zone: others.findIndex((heading) => ['timezone', 'tz'].includes(letters(heading))),
    timeHeading: timeHeadingOf(headings[place('time')], headings[named.date]),
    isTimeADate: headingOf(headings[place('time')] ?? '').name === 'date',
    shape,
    encrypted: headings.findIndex((heading) => keyName && heading.split('.').includes(keyName)),
  };
}
