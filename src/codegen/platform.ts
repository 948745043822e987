import type { Direction } from '../ast/format';
import { givesOnlyFiniteNumbers } from '../check/finite';
import { OBJECT } from '../check/value-type';
import type { Mark } from './glue';
import type { ScriptHelper } from './helpers';
import { isPosition, isTime, marksOf } from './marks';
import type { Script, Target } from './script';
import { identifier, indented, joined, js, lines, type Json, type Source } from './source';

/** What a host offers beside the payload, as code. */
export interface Offer {
  readonly time?: Source;
  readonly params?: Source;
}

/** The code for the arguments of a decode. */
export interface DecodeCall {
  readonly payload: Source;
  readonly port: Source;
  readonly supplied?: Source;
}

function guarded(body: Source): Source {
  return js`try {\n${indented(body)}\n} catch (error) { return { errors: [error.message] }; }`;
}

/**
 * What a platform's entry points call. It all lies inside `payloadCodec()`, so that no name of ours
 * meets one of the host's. The code that the methods give needs its result in a variable `codec`.
 */
export class PlatformCodec {
  private readonly members = new Set<string>();
  /** Where the uplink has values with a meaning. */
  readonly marks: readonly Mark[];

  /** With `canSendNothing`, the encoder's result says when no value asks for a downlink. */
  constructor(
    readonly script: Script,
    private readonly canSendNothing: boolean,
  ) {
    this.marks = marksOf(script.planOf('uplink'), this.isWrapped('uplink'));
  }

  private member(name: Source): Source {
    this.members.add(name.text);
    return js`codec.${name}`;
  }

  helper(name: ScriptHelper): Source {
    return this.member(this.script.helper(name));
  }

  /** For hosts with a script for each direction, where the uplink's is the default. */
  get isForDownlinks(): boolean {
    return this.script.options.direction === 'downlink';
  }

  get hasTimes(): boolean {
    return this.marks.some(isTime);
  }

  get hasPositions(): boolean {
    return this.marks.some(isPosition);
  }

  /** Hosts take only an object, so any other result goes under the key `value`. */
  isWrapped(direction: Direction): boolean {
    return this.script.planOf(direction).root.result.type.kinds !== OBJECT;
  }

  /** An object with as much of the offer as the format uses, if it uses any. */
  supplied(direction: Direction, { time, params }: Offer): Source | undefined {
    const entries: Source[] = [];
    if (time && this.script.usesTime(direction)) entries.push(js`time: ${time}`);
    if (params && this.script.paramNames(direction).length) entries.push(js`params: ${params}`);
    return entries.length ? js`{ ${joined(entries, ', ')} }` : undefined;
  }

  /**
   * Statements that return `{ data, warnings? }` or `{ errors }`. They call the script's functions
   * directly.
   */
  decoding(direction: Direction, { payload, port, supplied }: DecodeCall): Source {
    const { script } = this;
    const reader = script.reader(direction);
    const frame = script.frameOf(direction);
    const given = [
      reader.usesPort ? js`${script.helper('hostPort')}(${port})` : undefined,
      reader.usesState ? js`state` : undefined,
      script.isSupplied(direction) ? supplied : undefined,
    ];
    while (given.length && !given.at(-1)) given.pop();
    const args = [js`bytes`, js`bytes.length`, ...given.map((arg) => arg ?? js`null`)];
    let data = js`${reader.name}(${joined(args, ', ')})`;
    if (this.isWrapped(direction)) data = js`{ value: ${data} }`;
    if (!givesOnlyFiniteNumbers(script.planOf(direction))) {
      data = js`${script.helper('withFiniteNumbers')}(${data})`;
    }
    const reading = lines(
      js`var bytes = ${script.helper('hostBytes')}(${payload});`,
      !!frame && js`bytes = ${script.helper('deframe')}(bytes, bytes.length, ${frame});`,
    );
    if (!reader.usesState) return guarded(lines(reading, js`return { data: ${data} };`));
    return guarded(js`${reading}
var state = ${script.helper('newState')}(bytes.length);
var data = ${data};
return state.warnings.length ? { data: data, warnings: state.warnings } : { data: data };`);
  }

  private parameters(direction: Direction, first: Source): Source {
    return this.script.isSupplied(direction) ? js`${first}, port, supplied` : js`${first}, port`;
  }

  /** A function `(payload, port, supplied)` with the body that `decoding` gives. */
  decoder(direction: Direction): Source {
    const write = (name: Source): Source => {
      const call = { payload: js`payload`, port: js`port`, supplied: js`supplied` };
      const body = this.decoding(direction, call);
      return js`function ${name}(${this.parameters(direction, js`payload`)}) {\n${indented(body)}\n}`;
    };
    return this.member(this.script.declare('decode', direction, write));
  }

  /**
   * A function `(values, port, supplied)` that gives `{ bytes, fPort?, warnings? }` or
   * `{ errors }`.
   */
  private encoder(): Source {
    const { script } = this;
    const write = (name: Source): Source => {
      const body = lines(
        this.isWrapped('downlink') &&
          js`${script.helper('checkKeys')}("", values, ["value"]);\nvalues = values.value;`,
        js`var message = ${script.message('downlink')};`,
        js`var result = { bytes: message.bytes };`,
        js`if (message.port) { result.fPort = message.port; }`,
        script.encoderMayWarn('downlink') &&
          js`if (message.warnings.length) { result.warnings = message.warnings; }`,
        this.canSendNothing && js`if (message.isUnsent) { result.isUnsent = true; }`,
        js`return result;`,
      );
      return js`function ${name}(${this.parameters('downlink', js`values`)}) {\n${indented(guarded(body))}\n}`;
    };
    return this.member(script.declare('encode', 'downlink', write));
  }

  /** Decodes a payload of bytes. */
  decode(direction: Direction, payload: Source, port: Source, offer: Offer): Source {
    return call(this.decoder(direction), payload, port, this.supplied(direction, offer));
  }

  /** Decodes an uplink's payload in any spelling, and gives `{}` on port 0. */
  decodeBare(payload: Source, port: Source, offer: Offer): Source {
    const supplied = this.supplied('uplink', offer);
    return call(this.helper('decodeBare'), this.decoder('uplink'), payload, port, supplied);
  }

  /**
   * The list of records in a network's message, or for a payload. The offer's time is for where the
   * message has none.
   */
  records(message: Source, port: Source | undefined, offer: Offer): Source {
    const time = offer.time ? js`time || ${offer.time}` : js`time`;
    const decoded = this.decode('uplink', js`bytes`, js`port`, { ...offer, time });
    const decode = this.script.isSupplied('uplink')
      ? js`function (bytes, port, time) { return ${decoded}; }`
      : this.decoder('uplink');
    return call(this.helper('recordsOf'), decode, message, port);
  }

  /** Encodes for this port, which is a number or null. */
  encode(values: Source, port: Source, offer: Offer = {}): Source {
    return call(this.encoder(), values, port, this.supplied('downlink', offer));
  }

  /** Encodes for the port that the values choose, for a host that lets them. */
  encodeOnBestPort(values: Source, queued: Source, offer: Offer = {}): Source {
    if (!this.script.usesPort('downlink')) return this.encode(values, queued, offer);
    const supplied = this.supplied('downlink', offer);
    return call(this.helper('onBestPort'), this.encoder(), values, queued, supplied);
  }

  /**
   * A list of `Reading`s, by the marks that `wanted` picks. The first holds what has no time of its
   * own.
   */
  readings(data: Source, wanted = (mark: Mark) => isTime(mark) || isPosition(mark)): Source {
    const marks = this.marks.filter(wanted).map((mark): Json => ({ ...mark }));
    if (!marks.length) return js`[{ data: ${data} }]`;
    return js`${this.helper('readingsOf')}(${data}, ${marks})`;
  }

  /** The values of a variable `reading`, with flat names. */
  variables(spelling: ScriptHelper): Source {
    const place = this.hasTimes ? js`reading.prefix, reading.path` : undefined;
    return call(this.helper('variablesOf'), js`reading.data`, this.helper(spelling), place);
  }

  /** A function that holds all the script's own functions, and then runs `body`. */
  enclosing(head: Source, body: Source): Source {
    const { programs, helpers } = this.script.declarations();
    return js`function ${head} {\n${indented(lines(programs, body))}\n${helpers}\n}`;
  }

  /** `payloadCodec` itself, if any code asked for it. */
  declaration(): Source[] {
    if (!this.members.size) return [];
    const members = [...this.members].map(identifier).map((name) => js`${name}: ${name}`);
    return [this.enclosing(js`payloadCodec()`, js`return { ${joined(members, ', ')} };`)];
  }
}

/** Leaves out the arguments that are undefined. */
function call(callee: Source, ...args: readonly (Source | undefined)[]): Source {
  const given = args.filter((arg) => arg !== undefined);
  return js`${callee}(${joined(given, ', ')})`;
}

/** `entries` gives the text that the host runs. */
export function platform(
  facts: Omit<Target, 'write'>,
  entries: (codec: PlatformCodec) => Source[],
): Target {
  const write = (script: Script): Source => {
    const codec = new PlatformCodec(script, !facts.hasBothDirections);
    return joined([...entries(codec), ...codec.declaration()], '\n\n');
  };
  return { ...facts, isPlatform: true, write };
}
