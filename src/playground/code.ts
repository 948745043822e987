import { FormatError, generate, targets, type Direction, type GenerateOptions } from '../index';
import { byId, copiesOnClick, counted, html, prose, show } from './dom';

/** The text of `dist/zergfox.sigfox.js`, which the build puts in. */
declare const SIGFOX_ONLY_SCRIPT: string;

const USUAL_TARGET = 'ttn';
const ANY_SIGFOX_STRING = 'zergfox.sigfox.js';
const CHOICES = [
  ...targets,
  { id: ANY_SIGFOX_STRING, title: 'Any Sigfox string: zergfox(payload, format)', limit: undefined },
] as const;

function sizeText(size: number, limit: number | undefined): string {
  if (!limit) return `${counted(size, 'byte')}; no size limit is known`;
  return `${size.toLocaleString('en')} of the ${counted(limit, 'byte')} allowed`;
}

function reasonOf(error: FormatError): string {
  const first = error.diagnostics.find(({ severity }) => severity === 'error');
  if (!first) return error.message;
  const hint = first.hint?.replace(/set `direction` to "(\w+)"/, 'choose $1 beside the payload');
  return hint ? `${first.message}; ${hint}` : first.message;
}

/** The card that makes code for a platform. */
export class CodeCard {
  private readonly choice = byId<HTMLSelectElement>('target');
  private readonly copier = byId<HTMLButtonElement>('copy-code');

  constructor(
    private readonly formatOf: () => string,
    private readonly directionOf: () => Direction,
  ) {
    show(this.choice, ...CHOICES.map(({ id, title }) => html('option', { value: id }, title)));
    this.choice.addEventListener('change', () => this.refresh());
    // The code on show is updated only after a pause in the typing, so copying makes it again.
    copiesOnClick(this.copier, () => this.refresh());
  }

  get target(): string {
    return this.choice.value === USUAL_TARGET ? '' : this.choice.value;
  }

  set target(id: string) {
    this.choice.value = CHOICES.some((target) => target.id === id) ? id : USUAL_TARGET;
  }

  /** The code for both directions, or else for the one that is chosen beside the payload. */
  private generated(target: GenerateOptions['target']): string {
    try {
      return generate(this.formatOf(), { target });
    } catch (error) {
      if (target !== 'c') throw error;
      try {
        return generate(this.formatOf(), { target, direction: this.directionOf() });
      } catch {
        throw error;
      }
    }
  }

  refresh(): string {
    const { id, limit } = CHOICES[this.choice.selectedIndex];
    const meter = byId<HTMLMeterElement>('meter');
    let code = '';
    try {
      code = id === ANY_SIGFOX_STRING ? SIGFOX_ONLY_SCRIPT : this.generated(id);
      const size = new TextEncoder().encode(code).length;
      meter.value = size / (limit ?? size);
      show(byId('size'), sizeText(size, limit));
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      show(byId('size'), 'No code: ', ...prose(reasonOf(error)));
    }
    meter.hidden = !code || !limit;
    this.copier.disabled = !code;
    show(byId('code'), code);
    return code;
  }
}
