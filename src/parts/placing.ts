import { holds } from '../runtime/shared/arithmetic';
import { problem, shown } from '../runtime/shared/problems';
import type { Part } from './message';

/** The object after `parts`, with the values that one frame gives it. */
export type Placing = Readonly<Record<string, unknown>>;

function wholeNumber(placing: Placing, key: string): number {
  const value = placing[key];
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  const message =
    `the \`${key}\` of a part must be a whole number from 0, ` + `but it is ${shown(value)}`;
  throw problem('bad-value', message, 'a whole number', value);
}

function totalOf(placing: Placing, end: number): number | undefined {
  if ('last' in placing) return holds(placing.last) ? end : undefined;
  // Some devices give the count only in their first frame.
  if (placing.count === null) return undefined;
  const count = wholeNumber(placing, 'count');
  if (end <= count) return count;
  const message = `this part lies past the end of its message, whose \`count\` is ${count}`;
  throw problem('bad-value', `${message}; parts are counted from 0`, end, count);
}

/** `sender` is all that keeps messages apart, besides what the format says that they share. */
export function partOf(placing: Placing, sender: readonly unknown[], bytes: Uint8Array): Part {
  const unit = 'index' in placing ? 'part' : 'byte';
  const start = wholeNumber(placing, unit === 'part' ? 'index' : 'offset');
  const end = start + (unit === 'part' ? 1 : bytes.length);
  const key = JSON.stringify([sender, placing.share], (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  return {
    key,
    sender: JSON.stringify(sender),
    hasShare: 'share' in placing,
    unit,
    start,
    end,
    total: totalOf(placing, end),
    bytes,
  };
}
