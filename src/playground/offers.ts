import { findReadyMade, nearestReadyMade, readyMadeId } from '../catalogue/ready-made';
import { looksLikeC } from '../convert/detect';
import { html, note, show } from './dom';
import type { Editor } from './editor';
import { replacer } from './problems';
import { showStructOffer } from './struct-offer';

function readyMadeOffer(id: string, editor: Editor): HTMLElement {
  const text = findReadyMade(id);
  if (text === undefined)
    return note('error', `\`@${id}\` is not a ready-made format${nearestReadyMade(id)}`);
  const actions = html('div', { class: 'actions' }, replacer('Open it', text, editor));
  return note('info', `\`@${id}\` is a ready-made format.`, actions);
}

/**
 * Offers to turn an `@id` or a C struct in the editor into a format. Returns whether the text was
 * one of those.
 */
export function showOffer(list: HTMLElement, editor: Editor): boolean {
  const id = readyMadeId(editor.text);
  if (id !== undefined && id !== 'root') {
    editor.underline([]);
    show(list, readyMadeOffer(id, editor));
    return true;
  }
  if (!looksLikeC(editor.text)) return false;
  showStructOffer(list, editor);
  return true;
}
