import { convertStruct, structNames, type StructOptions } from '../convert/c';
import type { Diagnostic } from '../index';
import { html, note } from './dom';
import type { Editor } from './editor';
import { replacer, showProblems } from './problems';

// The offer to convert a pasted C struct, with the choices that the command line has as flags.

const BOARDS: Readonly<Record<string, StructOptions>> = {
  '32-bit Arm': {},
  '32-bit Arm with small enums (Arduino, STM32)': { shortEnums: true },
  '8-bit AVR (Arduino Uno, Nano, Mega)': { abi: 'avr' },
};
const OWN_CHOICE = 'Automatic';

/** What to do here, where a hint names a flag. */
const IN_PLACE_OF_FLAGS: readonly [RegExp, string][] = [
  [/choose one with `--struct NAME`/, 'choose one above'],
  [/add `--struct NAME`/, 'choose it above'],
  [/add `--short-enums`/, 'choose small enums above'],
  [/add `--abi avr`/, 'choose AVR above'],
  [/add `--define .*/, 'put its `#define` in front'],
];

/** They are kept while the text is edited. */
const chosen = { Board: Object.keys(BOARDS)[0], Struct: OWN_CHOICE };

function forThePage(diagnostic: Diagnostic): Diagnostic {
  const hint = IN_PLACE_OF_FLAGS.reduce(
    (text, [flag, here]) => text?.replace(flag, here),
    diagnostic.hint,
  );
  return { ...diagnostic, hint };
}

function choice(
  name: keyof typeof chosen,
  options: readonly string[],
  changed: () => void,
): HTMLElement {
  const select = html(
    'select',
    { 'aria-label': name },
    ...options.map((text) => html('option', {}, text)),
  );
  select.value = chosen[name];
  select.addEventListener('change', () => {
    chosen[name] = select.value;
    changed();
    // The list was made anew, and the keyboard must stay where it was.
    document.querySelector<HTMLElement>(`select[aria-label="${name}"]`)?.focus();
  });
  return html('label', {}, `${name} `, select);
}

function conversionsOf(
  source: string,
  options: StructOptions,
  text: string,
): Record<string, string> {
  const packed = convertStruct(source, { ...options, packed: true }).text ?? text;
  const withoutComments = (format: string): string => format.replace(/#.*/g, '');
  const hasPadding = withoutComments(packed) !== withoutComments(text);
  return { 'Convert the C struct': text, ...(hasPadding && { 'Convert as packed': packed }) };
}

export function showStructOffer(list: HTMLElement, editor: Editor): void {
  const names = structNames(editor.text);
  if (names.length < 2 || !names.includes(chosen.Struct)) chosen.Struct = OWN_CHOICE;
  const struct = chosen.Struct === OWN_CHOICE ? undefined : chosen.Struct;
  const options = { ...BOARDS[chosen.Board], struct };
  const { text, diagnostics } = convertStruct(editor.text, options);
  showProblems(list, diagnostics.map(forThePage), editor);

  const conversions = text === undefined ? {} : conversionsOf(editor.text, options, text);
  const hasPadding = Object.keys(conversions).length > 1;
  const padding = hasPadding ? ' A compiler puts padding in it, unless it is packed.' : '';
  const showAgain = (): void => showStructOffer(list, editor);
  const controls = html(
    'div',
    { class: 'choices' },
    choice('Board', Object.keys(BOARDS), showAgain),
    names.length > 1 && choice('Struct', [OWN_CHOICE, ...names], showAgain),
    ...Object.entries(conversions).map(([label, format]) => replacer(label, format, editor)),
  );
  list.prepend(note('info', `This is a C struct.${padding}`, controls));
}
