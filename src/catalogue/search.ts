/** What a ready-made format is found by. */
export interface Model {
  readonly id: string;
  readonly title: string;
  readonly vendor: string;
  readonly network: string;
  readonly measures: string;
}

const LONGEST_ID = 64;
const MOST_SUGGESTIONS = 3;
/** The share of a mistyped id's letter pairs that a suggestion must hold. */
const LEAST_LIKENESS = 0.6;

/** A label has the radio's region after the model, as in `LHT65N-EU868` or `EM300-TH-915M`. */
const REGION = /^(?:(?:eu|us|as|au|cn|in|kr|ru)(?:433|470|86\d|9[12]\d)|(?:470|868|915)m)$/;

/** Names are written with and without hyphens, spaces and accents, so these do not count. */
function wordsOf(text: string): string[] {
  const plain = text.normalize('NFKD').replace(/[\p{M}'’]/gu, '');
  return plain.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

const joined = (text: string): string => wordsOf(text).join('');

/** A short word would be found inside too many others: `th` is in `ethernet`. */
function holdsWord(words: readonly string[], wanted: string): boolean {
  if (wanted.length <= 2) return words.includes(wanted);
  if (wanted.length === 3 && !/\d/.test(wanted)) {
    return words.some((word) => word.startsWith(wanted));
  }
  return words.join('').includes(wanted);
}

/** Whether the id has the wanted text, from the start of one of its words. */
function isNamed({ id }: Model, wanted: string): boolean {
  const words = wordsOf(id);
  return words.some((_, index) => words.slice(index).join('').startsWith(wanted));
}

/** The models that hold all the words of the query. Those whose id is the query come first. */
export function searchModels<Found extends Model>(
  models: readonly Found[],
  query: string,
): Found[] {
  const wanted = wordsOf(query).filter((word, index) => index === 0 || !REGION.test(word));
  if (wanted.length === 0) return query.trim() === '' ? [...models] : [];
  const whole = wanted.join('');
  const named = models.filter((model) => isNamed(model, whole));
  const exact = named.filter(({ id }) => joined(id).endsWith(whole));
  const described = models.filter(({ id, title, vendor, network, measures }) => {
    const words = wordsOf(`${id} ${title} ${vendor} ${network} ${measures}`);
    return wanted.every((word) => holdsWord(words, word));
  });
  return [...new Set([...exact, ...named, ...described])];
}

function letterPairs(text: string): Set<string> {
  const letters = joined(text);
  const starts = Array.from({ length: letters.length - 1 }, (_, index) => index);
  return new Set(starts.map((start) => letters.slice(start, start + 2)));
}

/** The ids that are most like a mistyped one. Of two that are as like, the shorter comes first. */
export function nearestIds(ids: readonly string[], typed: string): string[] {
  const pairs = [...letterPairs(typed.slice(0, LONGEST_ID))];
  const scored = ids.map((id) => {
    const own = letterPairs(id);
    return { id, shared: pairs.filter((pair) => own.has(pair)).length };
  });
  const best = Math.max(1, pairs.length * LEAST_LIKENESS, ...scored.map(({ shared }) => shared));
  return scored
    .filter(({ shared }) => shared >= best)
    .map(({ id }) => id)
    .sort((first, second) => first.length - second.length)
    .slice(0, MOST_SUGGESTIONS);
}
