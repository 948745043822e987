import type { Diagnostic } from '../index';
import { button, html, note, prose, show } from './dom';
import type { Editor } from './editor';

/**
 * Lists a format's errors and warnings, each with a way to its place and, if it has one, its fix.
 */
export function showProblems(
  list: HTMLElement,
  diagnostics: readonly Diagnostic[],
  editor: Editor,
): void {
  const notes = diagnostics.map((diagnostic) => {
    const { severity, message, hint, fix, line } = diagnostic;
    const actions = html(
      'div',
      { class: 'actions' },
      button(`Line ${line}`, () => editor.goTo(editor.spanOf(diagnostic)), { class: 'quiet' }),
      fix && button('Fix', () => editor.apply(fix), { class: 'primary' }),
    );
    return note(severity, message, hint && html('p', { class: 'hint' }, ...prose(hint)), actions);
  });
  show(list, ...notes);
  editor.underline(diagnostics);
}

/** A button that puts `text` in the place of the whole format. */
export function replacer(label: string, text: string, editor: Editor): HTMLElement {
  const apply = (): void => editor.apply({ start: 0, end: editor.text.length, text });
  return button(label, apply, { class: 'primary' });
}
