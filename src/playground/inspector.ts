import { partsOf, type Part } from '../explain/parts';
import { placeText, type Base } from '../explain/wording';
import { EncodeError, type Codec, type DecodeOptions, type EncodedMessage, type Explanation } from '../index';
import { button, byId, counted, html, note, show, type Child } from './dom';
import { encodeEdited } from './edits';
import { bytesInRow, moveByArrows, showGrid } from './grid';
import type { Message } from './messages';
import { showValues } from './values';

export interface Subject {
  readonly codec: Codec;
  readonly message: Message;
  readonly options: DecodeOptions;
  /** Which message it is, among several. */
  readonly title?: string;
}

const MOST_PARTS = 1000;
const MOST_WARNINGS = 10;
const MOST_JSON = 100_000;

function textOf({ bytes }: EncodedMessage, asBase64: boolean): string {
  if (asBase64) return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function remarksOn({ error, warnings, reread, omitted }: Explanation, { warnings: own = [] }: Message, unlisted: number): Child[] {
  return [
    error && note('error', error.message),
    ...[...own, ...warnings].slice(0, MOST_WARNINGS).map((warning) => note('warning', warning)),
    reread.length > 0 && note('info', `Read more than once: ${placeText({ kind: 'field', name: '', bits: reread })}.`),
    omitted + unlisted > 0 && note('info', `Not listed: ${counted(omitted + unlisted, 'more field')}.`),
  ];
}

/** Shows one message: its bits, its values, and the payload that edited values would make. */
export class Inspector {
  private readonly grid = byId('grid');
  private readonly base = byId<HTMLSelectElement>('base');
  private readonly edits = new Map<string, string>();
  private subject?: Subject;
  private explanation?: Explanation;
  private encoded?: string;
  parts: readonly Part[] = [];

  constructor(
    private readonly usePayload: (payload: string) => void,
    private readonly isBase64: () => boolean,
  ) {
    moveByArrows(this.grid);
    this.base.addEventListener('change', () => this.showValues());
    let bytes = 0;
    new ResizeObserver(() => {
      if (bytes !== bytesInRow(this.grid)) requestAnimationFrame(() => this.showGrid());
      bytes = bytesInRow(this.grid);
    }).observe(this.grid);
  }

  inspect(subject: Subject | undefined): void {
    const explanation = subject && !subject.message.error ? subject.codec.explain(subject.message.payload, subject.options) : undefined;
    const parts = explanation ? partsOf(explanation) : [];
    [this.subject, this.explanation, this.parts] = [subject, explanation, parts.slice(0, MOST_PARTS)];
    const { device, time, port, error } = subject?.message ?? {};
    const facts = [subject?.title, device, time, port !== undefined && `port ${port}`, explanation?.payload && counted(explanation.payload.length / 2, 'byte')];
    show(byId('facts'), facts.filter(Boolean).join(' · '));
    show(byId('remarks'), error && note('error', error), ...(subject && explanation ? remarksOn(explanation, subject.message, parts.length - this.parts.length) : []));
    const json = JSON.stringify(explanation?.data ?? {}, null, 2);
    show(byId('json'), json.length > MOST_JSON ? `${json.slice(0, MOST_JSON)}\n...` : json);
    byId('values-card').hidden = this.parts.length === 0;
    this.showGrid();
    this.showValues();
  }

  private showGrid(): void {
    if (this.explanation && this.parts.some(({ bits }) => bits.length)) showGrid(this.grid, this.parts, this.explanation.payload);
    else show(this.grid, html('p', { class: 'empty' }, 'Give a format and a payload, and its bits appear here.'));
  }

  private showValues(): void {
    this.edits.clear();
    this.showEncoded();
    const { data, error } = this.explanation ?? {};
    showValues(byId('values'), this.parts, data, !error, (this.base.value || undefined) as Base | undefined, {
      edited: (path, text) => {
        if (text === undefined) this.edits.delete(path);
        else this.edits.set(path, text);
        this.showEncoded();
      },
      accepted: () => this.accept(),
    });
  }

  private showEncoded(): void {
    const { subject, explanation, edits } = this;
    const result = subject && edits.size ? encodeEdited(subject.codec, explanation?.data, edits, subject.options) : undefined;
    this.encoded = undefined;
    if (!result || result instanceof EncodeError) return show(byId('encoded'), result && note('error', result.message));
    this.encoded = textOf(result, this.isBase64());
    const output = html('output', { 'aria-label': 'Encoded payload' }, this.encoded);
    show(byId('encoded'), html('div', { class: 'note success' }, html('p', {}, 'Encodes as ', output), html('div', { class: 'actions' }, button('Use it', () => this.accept(), { class: 'primary' }))));
  }

  private accept(): void {
    if (this.encoded === undefined) return;
    const inputs = (): HTMLInputElement[] => [...byId('values').querySelectorAll('input')];
    const index = inputs().findIndex((input) => input === document.activeElement);
    this.usePayload(this.encoded);
    (inputs()[index] ?? byId('payload')).focus({ preventScroll: true });
  }
}
