import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { MAX_FORMAT_BYTES } from '../../ast/limits';
import { suggestionsAt } from './suggestions';

/** CodeMirror takes a boost from -99 to 99. */
const MOST_PENALTY = 99;
const LONGEST_WORD = 80;
/** A checksum's name may have a hyphen in it, and a meaning a dot. */
const WORD_AT_END = /(?<=\b(?:checksum|as) )[\w.-]*$|[@\p{L}\p{N}_]*$/u;

function complete(context: CompletionContext): CompletionResult | null {
  const { doc } = context.state;
  const line = doc.lineAt(context.pos);
  const before = doc.sliceString(Math.max(line.from, context.pos - LONGEST_WORD), context.pos);
  const typed = WORD_AT_END.exec(before)?.[0] ?? '';
  const isAsked = context.explicit || /^[@\p{L}_]/u.test(typed);
  if (!isAsked || doc.length > MAX_FORMAT_BYTES) return null;
  const from = context.pos - typed.length;
  const options = suggestionsAt(doc.toString(), from).map(({ word, example, text }, index) => ({
    label: word,
    detail: text.replaceAll('`', ''),
    info: example,
    // Equal matches keep our order. CodeMirror would sort them by the alphabet.
    boost: -Math.min(index, MOST_PENALTY),
  }));
  return { from, options };
}

/** No option is chosen until an arrow key is pressed, so that Enter still ends a line. */
export const completion: Extension = autocompletion({
  override: [complete],
  selectOnOpen: false,
  icons: false,
});
