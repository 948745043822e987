import { compile, convert, FormatError, type Codec, type Diagnostic, type Direction } from '../index';
import { detectLanguage } from '../syntax/detect';
import { CodeCard } from './code';
import { byId, copiesOnClick, debounced, show } from './dom';
import { Editor } from './editor';
import { fillPicker, OPENING } from './examples';
import { Inspector } from './inspector';
import { fragmentIn, fragmentOf, sessionOf, type Session } from './link';
import { messagesIn, optionsFor, withPayload, type Message } from './messages';
import { showProblems } from './problems';
import { markChosen, showSeries } from './series';
import { Spotlight } from './spotlight';

const LANGUAGES = { sigfox: 'Sigfox string', zerg: 'zerg', array: 'array notation' };
const PAUSE_MS = 250;
const MOST_PAYLOAD_ROWS = 6;

const payloadBox = byId<HTMLTextAreaElement>('payload');
const portBox = byId<HTMLInputElement>('port');
const base64Switch = byId<HTMLInputElement>('base64');
const directionChoice = byId<HTMLSelectElement>('direction');
const picker = byId<HTMLSelectElement>('picker');

const editor: Editor = new Editor(byId('editor'), { changed: readFormat, pointed: (offset) => spotlight.pointAt(offset) });
const spotlight = new Spotlight(document.body, editor);
const inspector = new Inspector(usePayload, () => base64Switch.checked);
const codeCard = new CodeCard(() => editor.text);
const refreshCodeSoon = debounced(PAUSE_MS, () => codeCard.refresh());
const saveSoon = debounced(PAUSE_MS, save);

/** The last format that compiled. While the text has an error, its results stay in view, dimmed. */
let codec: Codec | undefined;
/** Until then the address is left alone, so that a link that could not be read is not lost. */
let isOpen = false;
let isStale = false;
let messages: readonly Message[] = [];
let chosen = 0;

function session(): Session {
  const direction = directionChoice.value as Direction;
  return { format: editor.text, payload: payloadBox.value, port: portBox.value, base64: base64Switch.checked, direction, target: codeCard.target };
}

function save(): string {
  const link = new URL(fragmentOf(session()), location.href).href;
  history.replaceState(null, '', link);
  return link;
}

function choose(index: number): void {
  chosen = Math.max(0, Math.min(index, messages.length - 1));
  const message = messages[chosen];
  const title = messages.length > 1 ? `message ${chosen + 1} of ${messages.length}` : undefined;
  inspector.inspect(codec && message && { codec, message, options: optionsFor(message, session()), title });
  spotlight.follow(isStale ? [] : inspector.parts);
  markChosen(chosen);
}

function readPayloads(line?: number): void {
  messages = messagesIn(session());
  payloadBox.rows = Math.max(2, Math.min(MOST_PAYLOAD_ROWS, payloadBox.value.split('\n').length));
  byId('series-card').hidden = !codec || messages.length < 2;
  if (codec && messages.length > 1) showSeries(codec, messages, session(), choose);
  choose(messageOn(line));
}

/** The message on a line of the payload box, or else the one that is chosen now. */
function messageOn(line: number | undefined): number {
  const index = line === undefined || messages[chosen]?.line === line ? -1 : messages.findIndex((message) => message.line === line);
  return index < 0 ? chosen : index;
}

function caretLine(): number {
  return payloadBox.value.slice(0, payloadBox.selectionStart).split('\n').length - 1;
}

/** Runs `compile` or `convert`, and gives the diagnostics if the format is refused. */
function refusalOf(task: () => void): readonly Diagnostic[] | undefined {
  try {
    task();
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return error.diagnostics;
    throw error;
  }
}

function readFormat(): void {
  const { text } = editor;
  const isBlank = text.trim() === '';
  if (isBlank) codec = undefined;
  const refusal = isBlank ? undefined : refusalOf(() => (codec = compile(text, { engine: 'interpreted' })));
  isStale = refusal !== undefined;
  picker.value = '';
  showProblems(byId('problems'), refusal ?? codec?.warnings ?? [], editor);
  show(byId('language'), !isBlank && LANGUAGES[detectLanguage(text)]);
  byId('convert').hidden = isStale || !codec || codec.language === 'zerg';
  directionChoice.hidden = (codec?.directions.length ?? 0) < 2;
  for (const card of document.querySelectorAll<HTMLElement>('.result, #remarks')) card.inert = isStale;
  readPayloads();
  refreshCodeSoon();
  if (isOpen) saveSoon();
}

function usePayload(payload: string): void {
  const { port } = messages[chosen];
  const { text, line } = withPayload(payloadBox.value, messages[chosen], port === undefined ? payload : `${payload} port ${port}`);
  payloadBox.value = text;
  readPayloads(line);
  saveSoon();
}

function open({ format, payload, port, base64, direction, target }: Session): void {
  [payloadBox.value, portBox.value, base64Switch.checked, directionChoice.value, codeCard.target] = [payload, port, base64, direction, target];
  [codec, chosen] = [undefined, 0];
  byId('notice').hidden = true;
  if (editor.text === format) readFormat();
  else editor.text = format;
  codeCard.refresh();
}

function openLink(fragment: string): void {
  const linked = sessionOf(fragment);
  if (linked || !editor.text) open(linked ?? OPENING);
  if (linked || !fragment) return;
  show(byId('notice'), 'This link is damaged, or is from a newer zergfox, so it was not opened.');
  byId('notice').hidden = false;
}

fillPicker(picker, (picked) => {
  const { value } = picker;
  open({ ...picked, target: codeCard.target });
  // The arrow keys go on from the choice.
  picker.value = value;
});
copiesOnClick(byId('share'), save);
byId('convert').addEventListener('click', () => {
  const refusal = refusalOf(() => (editor.text = convert(editor.text)));
  if (refusal) showProblems(byId('problems'), refusal, editor);
  else editor.goTo({ start: 0, end: 0 });
});
payloadBox.addEventListener('input', () => readPayloads(caretLine()));
for (const name of ['click', 'keyup']) payloadBox.addEventListener(name, () => messageOn(caretLine()) !== chosen && choose(messageOn(caretLine())));
for (const control of [portBox, base64Switch, directionChoice]) control.addEventListener('input', () => readPayloads());
document.addEventListener('input', saveSoon);
document.addEventListener(
  'paste',
  (event) => {
    const fragment = fragmentIn(event.clipboardData?.getData('text') ?? '');
    if (!fragment) return;
    event.preventDefault();
    event.stopPropagation();
    openLink(fragment);
  },
  { capture: true },
);
window.addEventListener('hashchange', () => openLink(location.hash));
openLink(location.hash);
isOpen = true;
