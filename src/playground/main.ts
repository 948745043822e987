import { compile, convert, FormatError, type Codec, type Diagnostic } from '../index';
import { detectLanguage } from '../syntax/detect';
import {
  LINK_IS_CUT,
  LINK_IS_DAMAGED,
  onLinkPasted,
  saveInAddress,
  saveInHistory,
  showNotice,
} from './address';
import { CodeCard } from './code';
import { byId, copiesOnClick, debounced, show } from './dom';
import { Editor } from './editor';
import { runExampleLines } from './example-lines';
import { OPENING } from './examples';
import { showReference } from './help/reference';
import { Inspector } from './inspector';
import { showJoined } from './joined';
import { isWhole, stateOf, type PageState } from './link';
import { encodingOf, messagesIn, optionsFor, withPayload, type Message } from './messages';
import { showOffer } from './offers';
import { PayloadBox } from './payload-box';
import { Picker } from './picker';
import { showProblems } from './problems';
import { markChosen, showSeries } from './series';
import { Spotlight } from './spotlight';
import { SuppliedBoxes } from './supplied';

const LANGUAGES = { sigfox: 'Sigfox string', zerg: 'zerg', array: 'array notation' };
const PAUSE_MS = 250;
const CARET_KEYS = /^(?:Arrow|Page|Home|End)/;

const payloadBox = new PayloadBox();
const editor: Editor = new Editor(byId('editor'), {
  changed: formatChanged,
  pointed: (offset) => spotlight.pointAt(offset),
});
const spotlight = new Spotlight(document.body, editor);
const inspector = new Inspector({
  usePayload,
  encoding: () => encodingOf(pageState()),
  setBase64: (isOn) => {
    payloadBox.base64.checked = isOn;
    controlWasSet(payloadBox.base64);
  },
  setDirection: (direction) => {
    payloadBox.direction.value = direction;
    controlWasSet(payloadBox.direction);
    refreshCodeSoon();
  },
});
const supplied = new SuppliedBoxes(() => readPayloads());
const codeCard = new CodeCard(
  () => editor.text,
  () => payloadBox.state.direction,
);
const picker = new Picker((picked) => {
  saveInHistory(pageState());
  open({ ...picked, target: codeCard.target });
  save();
});
const refreshCodeSoon = debounced(PAUSE_MS, () => codeCard.refresh());
const saveSoon = debounced(PAUSE_MS, save);

/** The last format that compiled. While the text has an error, its results stay in view, dimmed. */
let codec: Codec | undefined;
/** The address is not saved while a link opens: saving would make a damaged link look whole. */
let isOpening = false;
/** The editor's text has an error, so the results are those of an earlier text. */
let isStale = false;
let messages: readonly Message[] = [];
/** The index in `messages` of the one that the inspector shows. */
let chosen = 0;

function pageState(): PageState {
  return { format: editor.text, ...payloadBox.state, ...supplied.state, target: codeCard.target };
}

function save(): string {
  return saveInAddress(pageState());
}

/** A control that is set by code fires no `input` event, so this does what the event would. */
function controlWasSet(control: HTMLElement): void {
  control.focus();
  readPayloads();
  saveSoon();
}

function choose(index: number): void {
  chosen = Math.max(0, Math.min(index, messages.length - 1));
  const message = messages[chosen];
  const title = messages.length > 1 ? `message ${chosen + 1} of ${messages.length}` : undefined;
  const state = pageState();
  const subject = codec &&
    message && { codec, message, options: optionsFor(message, state), title };
  inspector.inspect(codec, subject, state.direction);
  spotlight.follow(isStale ? [] : inspector.parts);
  markChosen(chosen);
}

function readPayloads(line?: number): void {
  messages = messagesIn(pageState());
  payloadBox.fitHeight();
  byId('series-card').hidden = !codec || messages.length < 2;
  if (codec && messages.length > 1) showSeries(codec, messages, pageState(), choose);
  showJoined(codec, messages, pageState());
  payloadBox.base64.disabled = payloadBox.encoding.value !== '';
  choose(messageOn(line));
}

/** The message on a line of the payload box, or else the one that is chosen now. */
function messageOn(line: number | undefined): number {
  if (line === undefined || messages[chosen]?.line === line) return chosen;
  const index = messages.findIndex((message) => message.line === line);
  return index < 0 ? chosen : index;
}

function followCaret(): void {
  const index = messageOn(payloadBox.caretLine());
  if (index !== chosen) choose(index);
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
  const refusal = isBlank
    ? undefined
    : refusalOf(() => (codec = compile(text, { engine: 'interpreted' })));
  isStale = refusal !== undefined;
  picker.clear();
  const examples = codec && !isStale ? runExampleLines(codec) : undefined;
  show(byId('examples'), examples?.summary);
  const problems = refusal ?? [...(codec?.warnings ?? []), ...(examples?.failures ?? [])];
  const isOffered = isStale && showOffer(byId('problems'), editor);
  if (!isOffered) showProblems(byId('problems'), problems, editor);
  supplied.showFor(codec);
  show(byId('language'), !isBlank && !isOffered && LANGUAGES[detectLanguage(text)]);
  byId('convert').hidden = isStale || !codec || codec.language === 'zerg';
  payloadBox.direction.hidden = (codec?.directions.length ?? 0) < 2;
  for (const card of document.querySelectorAll<HTMLElement>('.result, #remarks'))
    card.inert = isStale;
  readPayloads();
  refreshCodeSoon();
}

function formatChanged(): void {
  readFormat();
  if (!isOpening) saveSoon();
}

function usePayload(payload: string): void {
  const keepsTime = codec?.usesTime ?? false;
  const { text, line } = withPayload(payloadBox.text.value, messages[chosen], payload, keepsTime);
  saveInHistory(pageState());
  payloadBox.text.value = text;
  readPayloads(line);
  saveSoon();
}

function open(state: PageState): void {
  const { format } = state;
  payloadBox.state = state;
  supplied.state = state;
  codeCard.target = state.target;
  codec = undefined;
  chosen = 0;
  byId('notice').hidden = true;
  isOpening = true;
  if (editor.text === format) readFormat();
  else editor.text = format;
  isOpening = false;
  codeCard.refresh();
}

function openLink(fragment: string): void {
  const linked = stateOf(fragment);
  if (linked || !fragment || !editor.text) open(linked ?? OPENING);
  if (!fragment) return;
  if (!linked) showNotice(LINK_IS_DAMAGED);
  else if (!isWhole(fragment)) showNotice(LINK_IS_CUT);
}

showReference(byId('reference'));
copiesOnClick(byId('share'), save);
byId('convert').addEventListener('click', () => {
  const refusal = refusalOf(() => (editor.text = convert(editor.text)));
  if (refusal) showProblems(byId('problems'), refusal, editor);
  else editor.goTo({ start: 0, end: 0 });
});
payloadBox.text.addEventListener('input', () => readPayloads(payloadBox.caretLine()));
payloadBox.text.addEventListener('click', followCaret);
payloadBox.text.addEventListener('keyup', ({ key }) => {
  if (CARET_KEYS.test(key)) followCaret();
});
// This listener is added first, so that the one below reads the new examples.
payloadBox.direction.addEventListener('input', () => {
  if (codec) payloadBox.swapExamples(codec);
  refreshCodeSoon();
});
for (const control of [
  payloadBox.port,
  payloadBox.base64,
  payloadBox.encoding,
  payloadBox.direction,
])
  control.addEventListener('input', () => readPayloads());
document.addEventListener('input', saveSoon);
onLinkPasted((fragment) => {
  saveInHistory(pageState());
  history.replaceState(null, '', fragment);
  openLink(fragment);
});
// `popstate` fires at once. `hashchange` may come after a delayed save has replaced the address.
window.addEventListener('popstate', () => openLink(location.hash));
openLink(location.hash);
