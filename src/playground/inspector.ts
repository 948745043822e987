import { partsOf, type Part } from '../explain/parts';
import type { Base } from '../explain/wording';
import {
  EncodeError,
  type Codec,
  type DecodeOptions,
  type Direction,
  type EncodedMessage,
  type Explanation,
} from '../index';
import { button, byId, counted, html, note, prose, show } from './dom';
import { driftsOf, encodeEdited } from './edits';
import { bytesInRow, moveByArrows, showGrid } from './grid';
import type { Message } from './messages';
import { remarksOn, type Remedies } from './remarks';
import { showValues } from './values';

export interface Subject {
  readonly codec: Codec;
  readonly message: Message;
  readonly options: DecodeOptions;
  /** Which message it is, among several. */
  readonly title?: string;
}

export interface InspectorHost extends Remedies {
  encoding(): Message['encoding'];
}

const MOST_PARTS = 1000;
const MOST_JSON = 100_000;

function registersIn(hex: string): string | undefined {
  const words = hex.match(/..../g);
  return words?.map((word) => parseInt(word, 16)).join(', ');
}

/** The bytes as the payload box takes them. Nothing if its encoding cannot carry them. */
function textOf({ bytes }: EncodedMessage, encoding: Message['encoding']): string | undefined {
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const characters = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  switch (encoding) {
    case 'hex':
      return hex;
    case 'base64':
      return btoa(characters);
    case 'registers':
      return bytes.length % 2 ? undefined : registersIn(hex);
    case 'text':
      return /^[ -~]*$/.test(characters) ? characters : undefined;
  }
}

function fixedParts(codec: Codec, direction: Direction): Part[] {
  return partsOf(codec.explain(undefined, { direction })).filter(
    ({ field }) => !(field?.under?.length || field?.floating || field?.size),
  );
}

/** Shows one message: its bits, its values, and the payload that edited values would make. */
export class Inspector {
  private readonly grid = byId('grid');
  private readonly base = byId<HTMLSelectElement>('base');
  private readonly edits = new Map<string, string>();
  private subject?: Subject;
  private explanation?: Explanation;
  private encoded?: string;
  private rowBytes = 0;
  parts: readonly Part[] = [];

  constructor(private readonly host: InspectorHost) {
    moveByArrows(this.grid);
    this.base.addEventListener('change', () => this.showValues());
    // Drawing the grid again loses the focus, so it is done only when the rows change.
    const refit = (): void => {
      if (this.rowBytes !== bytesInRow(this.grid)) this.showGrid();
    };
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.grid);
  }

  /** With a codec but no message, it shows the part of the layout that every payload has. */
  inspect(codec: Codec | undefined, subject: Subject | undefined, direction: Direction): void {
    const explanation =
      subject && !subject.message.error
        ? subject.codec.explain(subject.message.payload, subject.options)
        : undefined;
    let parts: Part[] = [];
    if (explanation)
      parts = partsOf(explanation, codec && (() => codec.explain(undefined, { direction })));
    else if (codec && !subject) parts = fixedParts(codec, direction);
    this.subject = subject;
    this.explanation = explanation;
    this.parts = parts.slice(0, MOST_PARTS);
    const { device, time, port, error } = subject?.message ?? {};
    const facts = [
      subject?.title,
      device,
      time,
      port !== undefined && `port ${port}`,
      explanation?.payload && counted(explanation.payload.length / 2, 'byte'),
    ];
    const isLayoutOnly = !subject && parts.length > 0;
    const heading = isLayoutOnly
      ? 'the fields that every payload has'
      : facts.filter(Boolean).join(' · ');
    show(byId('facts'), heading);
    const unlisted = parts.slice(MOST_PARTS).filter(({ field }) => field).length;
    const remarks =
      subject && explanation ? remarksOn(subject, explanation, unlisted, this.host) : [];
    show(byId('remarks'), error && note('error', error), ...remarks);
    const json = JSON.stringify(explanation?.data ?? {}, null, 2);
    show(byId('json'), json.length > MOST_JSON ? `${json.slice(0, MOST_JSON)}\n...` : json);
    byId('values-card').hidden = !explanation || parts.length === 0;
    this.showGrid();
    this.showValues();
  }

  private showGrid(): void {
    this.rowBytes = bytesInRow(this.grid);
    const lit = [...this.grid.querySelectorAll<HTMLElement>('.lit')].map(
      ({ dataset }) => dataset.part,
    );
    if (this.parts.some(({ bits }) => bits.length)) {
      showGrid(this.grid, this.parts, this.explanation?.payload ?? '');
    } else {
      const text = this.subject
        ? 'There are no bits to show.'
        : 'Give a format and a payload, and its bits appear here.';
      show(this.grid, html('p', { class: 'empty' }, text));
    }
    for (const box of this.grid.querySelectorAll<HTMLElement>('.box'))
      box.classList.toggle('lit', lit.includes(box.dataset.part));
  }

  private showValues(): void {
    this.edits.clear();
    this.showEncoded();
    const { data, error } = this.explanation ?? {};
    byId('editing').hidden = error !== undefined;
    const base = (this.base.value || undefined) as Base | undefined;
    showValues(byId('values'), this.parts, data, !error, base, {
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
    const result =
      subject && edits.size
        ? encodeEdited(subject.codec, explanation?.data, edits, subject.options)
        : undefined;
    this.encoded = undefined;
    if (!subject || !result) return show(byId('encoded'));
    if (result instanceof EncodeError) return show(byId('encoded'), note('error', result.message));
    this.encoded = textOf(result, this.host.encoding());
    if (this.encoded === undefined) {
      return show(
        byId('encoded'),
        note('info', `Encodes as the hex \`${textOf(result, 'hex')}\`.`),
      );
    }
    const output = html('output', { 'aria-label': 'Encoded payload' }, this.encoded);
    const drifts = [
      ...driftsOf(subject.codec, result, explanation?.data, edits, subject.options),
      ...(result.warnings ?? []),
    ];
    const hint = drifts.length > 0 && html('p', { class: 'hint' }, ...prose(drifts.join('; ')));
    const actions = html(
      'div',
      { class: 'actions' },
      button('Use it', () => this.accept(), { class: 'primary' }),
    );
    show(
      byId('encoded'),
      html('div', { class: 'note success' }, html('p', {}, 'Encodes as ', output), hint, actions),
    );
  }

  private accept(): void {
    if (this.encoded === undefined) return;
    const inputs = (): HTMLInputElement[] => [...byId('values').querySelectorAll('input')];
    const index = inputs().findIndex((input) => input === document.activeElement);
    this.host.usePayload(this.encoded);
    (inputs()[index] ?? byId('payload')).focus({ preventScroll: true });
  }
}
