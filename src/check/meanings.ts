import type { Findings, Span } from '../ast/diagnostic';
import type { Notes } from '../ast/format';
import { changesValue } from '../ast/steps';
import { listed, quote, reportUnknown } from '../ast/wording';
import { shown } from '../runtime/shared/problems';
import {
  blocksOf,
  isHidden,
  type Action,
  type Meaning,
  type Reading,
  type Slot,
  type Term,
} from './plan';
import { conversionOf, QUANTITIES, type Conversion } from './quantities';
import { describe, isOnly, NULL, TEXT, type ValueType } from './value-type';

type Path = Meaning['path'];

function pathOf(slot: Slot, outer: Path): Path {
  if (slot.kind !== 'key') return slot.kind === 'item' ? [...outer, null] : outer;
  const keys = slot.path.map((key) => (key.kind === 'literal' ? String(key.value) : null));
  return slot.append ? [...outer, ...keys, null] : [...outer, ...keys];
}

function reportUnknownMeaning(word: string, span: Span, findings: Findings): void {
  const known = Object.keys(QUANTITIES);
  const lastPart = word.toLowerCase().split('.').at(-1) ?? '';
  const similar = known.filter((name) => name.toLowerCase().includes(lastPart));
  // Only the format's author knows whether a `temperature` is that of the air or of the soil.
  const advice =
    similar.length > 1 && lastPart.length > 2
      ? { known: [], hint: `say which: ${listed(similar.map(quote))}` }
      : { known, meant: similar.length === 1 && lastPart.length > 2 ? similar[0] : undefined };
  reportUnknown(findings, { code: 'unknown-meaning', span, word, what: 'a meaning', ...advice });
}

/** Checks that a value can have its meaning, and returns how to convert its unit. */
function checkedConversion(
  name: string,
  span: Span,
  unit: string | undefined,
  type: ValueType,
  findings: Findings,
): Conversion | void {
  if (!Object.hasOwn(QUANTITIES, name)) return reportUnknownMeaning(name, span, findings);
  const quantity = QUANTITIES[name];
  const subject = quote(`as ${name}`);
  if (type.kinds & ~NULL && !(type.kinds & quantity.kinds)) {
    return findings.error(
      'type-mismatch',
      span,
      `${subject} needs ${describe(quantity.kinds)}, but this is ${describe(type.kinds)}`,
    );
  }
  const { texts } = quantity;
  if (texts && isOnly(type, TEXT) && type.texts?.every((text) => !texts.includes(text))) {
    return findings.error('type-mismatch', span, `${subject} needs ${listed(texts.map(shown))}`);
  }
  const conversion = conversionOf(quantity, unit);
  if (conversion) return conversion;
  const units = Object.keys(quantity.units).map(shown);
  const hint = units.length
    ? `use ${listed(units)}, with a formula if need be`
    : 'leave out the `unit`';
  return findings.error('bad-unit', span, `${subject} cannot be in ${shown(unit)}`, { hint });
}

/** Finds the values that are marked with `as`, and checks them. */
export function meaningsOf(
  root: Reading,
  typeOf: (term: Term) => ValueType,
  findings: Findings,
): Meaning[] {
  // A platform sees only the result, and so cannot tell which branch set a key.
  const byPath = new Map<string, Meaning>();
  /** The values that have a unit and no meaning, by their paths. */
  const plain = new Map<string, { readonly unit?: string; readonly span: Span }>();
  const units = new Map<string, string | undefined>();

  function add({ meaning, unit }: Notes, type: ValueType, path: Path | undefined): void {
    if (!meaning) return;
    const { name, span } = meaning;
    const conversion = checkedConversion(name, span, unit, type, findings);
    if (!conversion || !path) return;
    if (typeof path.at(-1) !== 'string') {
      return findings.error('bad-name', span, '`as` needs a value with a fixed name', {
        hint: `put the value in an object: \`{ value: TYPE as ${name} }\``,
      });
    }
    const id = JSON.stringify(path);
    const earlier = byPath.get(id);
    units.set(id, unit);
    byPath.set(id, { name, path, ...conversion });
    if (
      !earlier ||
      (earlier.name === name &&
        earlier.scale === conversion.scale &&
        earlier.offset === conversion.offset)
    )
      return;
    findings.error(
      'duplicate-name',
      span,
      `${quote(path.at(-1) ?? '')} has another meaning or unit elsewhere`,
      { hint: 'give the two values different names' },
    );
  }

  /** `path` is undefined inside a value that is not output as it was read. */
  function visitReading(reading: Reading, path: Path | undefined): void {
    add(reading, reading.result.type, path);
    if (reading.shape.kind !== 'group') return;
    visitBlock(reading.shape.body, reading.steps.some(changesValue) ? undefined : path);
  }

  function visitBlock(block: readonly Action[], outer: Path | undefined): void {
    for (const action of block) {
      for (const inner of blocksOf(action)) visitBlock(inner, outer);
      if (action.kind !== 'field' && action.kind !== 'compute') continue;
      const isOutput = !isHidden(action.slot);
      const path = outer && isOutput ? pathOf(action.slot, outer) : undefined;
      const { meaning, unit } = action.kind === 'field' ? action.reading : action;
      if (path && unit && !meaning) plain.set(JSON.stringify(path), { unit, span: action.span });
      const isWrittenHere =
        meaning && meaning.span.start > action.span.start && meaning.span.end <= action.span.end;
      if (isWrittenHere && !isOutput)
        findings.warn(
          'no-effect',
          meaning.span,
          'a `let` is not output, so no platform sees its meaning',
        );
      if (action.kind === 'field') visitReading(action.reading, path);
      else add(action, typeOf(action.value), path);
    }
  }

  visitReading(root, []);
  for (const [id, { name }] of byPath) {
    const other = plain.get(id);
    if (!other || other.unit === units.get(id)) continue;
    const message = `another branch has this name, so platforms take both for ${quote(name)}`;
    findings.warn('duplicate-name', other.span, message, {
      hint: 'give the two values different names',
    });
  }
  return [...byPath.values()];
}
