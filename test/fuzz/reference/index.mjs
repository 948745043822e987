// A slow decoder for generated formats, written from the manual. It shares no code with the library, whose engines
// all come from one lowering and so could agree on a wrong answer.
import { checksum } from './checksums.mjs';
import { asNumeral, equal, evaluate, holds, printed } from './formulas.mjs';
import { checkKey, duplicate, finished, forget, lookUp, store } from './objects.mjs';
import { BadParam, fail, Failure, leaveOpen, OPEN } from './outcomes.mjs';
import {
  bitsOf,
  bytesIn,
  countWhile,
  decimal,
  decoded,
  deframed,
  encoded,
  indexOfUnit,
  narrowed,
  numberOf,
  patternOf,
  svarint,
  varint,
  zigzag,
} from './scalars.mjs';

export { bind } from './bind.mjs';

const STOP = Symbol('stop');
/** What a field gives where `missing ... omit` matches. Where there is no key to leave out, it is null. */
const OMITTED = Symbol('omitted');
const orNull = (value) => (value === OMITTED ? null : value);
const SELF_SIZED = { varint, zigzag, svarint, decimal };
const MOST_TURNS = 2000;
const SIZE_WORDS = { bit: 1, semi_nibble: 2, nibble: 4, byte: 8, short: 16, word: 32, dword: 64 };

function chosen(options, key) {
  const number = typeof key === 'bigint' ? Number(key) : asNumeral(key);
  const matches = ({ first, last = first }) =>
    typeof first === 'number'
      ? typeof number === 'number' && number >= first && number <= last
      : first === key;
  return options.find(({ labels }) => labels.some(matches));
}

const isCondition = (test) => test.args?.[0]?.path?.[0] === 'it';

class Decoder {
  position = 0;
  reach = 0;
  turns = 0;
  objects = [];
  warnings = [];
  spellings = {};

  constructor(bytes, { port = null, time = null, params }, functions) {
    Object.assign(this, { bytes, port, params, functions, end: bytes.length * 8 });
    this.time = typeof time === 'string' ? Date.parse(time) / 1000 : time;
  }

  value(node, it) {
    return evaluate(node, {
      params: this.params,
      functions: this.functions,
      name: ({ path, up }) =>
        path[0] === 'it' ? lookUp(it, path.slice(1)) : lookUp(this.objects[up], path),
      builtin: (name) =>
        ({
          port: this.port,
          time: this.time,
          length: this.bytes.length,
          remaining: (this.end - this.position) >> 3,
          offset: this.position >> 3,
          index: this.index,
        })[name],
      payload: (from, to) => {
        if (!Number.isInteger(from) || from < 0 || from > to) fail('bad-value');
        return to > this.bytes.length ? fail('too-short') : this.bytes.slice(from, to);
      },
    });
  }

  size(node, bitsEach = 1) {
    if (node.op === 'word')
      return node.word === 'rest'
        ? (this.end - this.position) >> 3
        : SIZE_WORDS[node.word] / bitsEach;
    const value = asNumeral(this.value(node));
    if (/number|bigint/.test(typeof value) && value > 50_000) leaveOpen();
    return Number.isInteger(value) && value >= 0 ? value + 0 : fail('bad-value');
  }

  bits(order) {
    return (this.spellings[`${order.lsb} ${order.flipped}`] ??= bitsOf(this.bytes, order));
  }

  take(count, order) {
    if (this.position + count > this.end) fail('too-short');
    return this.bits(order).slice(this.position, (this.position += count));
  }

  ahead(order) {
    return bytesIn(this.bits(order).substr(this.position, (this.end - this.position) & ~7), order);
  }

  text(node) {
    const { type, order, charset } = node;
    const until = node.until && encoded(node.until, charset);
    const ahead = (until || node.allowed) && Buffer.from(this.ahead(order));
    let size;
    if (node.size) size = this.size(node.size, 8);
    else if (node.allowed) size = countWhile(ahead, node.allowed, charset);
    else if (until) size = indexOfUnit(ahead, until, charset);
    else size = numberOf('uint', patternOf(this.take(this.size(node.prefixed), order), order));
    if (size < 0) fail('too-short');
    let bytes = Buffer.from(bytesIn(this.take(8 * size, order), order));
    if (until) this.take(8 * until.length, order);
    const cut = node.cutAt ? indexOfUnit(bytes, encoded(node.cutAt, charset), charset) : -1;
    if (cut >= 0) bytes = bytes.subarray(0, cut);
    if (type === 'bytes') return [...bytes];
    return type === 'hex' ? bytes.toString('hex') : decoded(bytes, charset);
  }

  verify({ algorithm, crc, from, to, header, warns }, start, actual) {
    const first = from ? this.size(from) : 0;
    const last = to ? this.size(to) : start >> 3;
    if (last > this.bytes.length) return warns || fail('too-short');
    if (first > last) leaveOpen();
    const before = header ? [this.value(header)].flat(2) : [];
    if (!before.every((byte) => Number.isInteger(byte) && byte >= 0 && byte < 256))
      fail('bad-value');
    const others = this.bytes.map((byte, at) =>
      at >= start >> 3 && at * 8 < this.position ? 0 : byte,
    );
    const expected = checksum(algorithm, [...before, ...others.slice(first, last)], crc);
    if (expected === actual || (algorithm === 'internet' && expected === 0 && actual === 0xffff))
      return;
    this.warnings.push(warns ? `checksum ${expected.toString(16)}` : fail('checksum', expected));
  }

  /** Gives `[raw, pattern]`, where `raw` is a function since a `missing` pattern may be no valid value. */
  scalar(node) {
    const { type, order } = node;
    if (/^(string|hex|bytes)$/.test(type)) return [this.text(node)].map((text) => () => text);
    if (SELF_SIZED[type]) {
      const [value, size] = SELF_SIZED[type](this.ahead(order), node);
      this.position += 8 * size;
      return [() => value];
    }
    const width = node.size ? this.size(node.size) : 1;
    if (width < 1 || width > (node.widest ?? 1024)) fail('bad-value');
    const pattern = patternOf(this.take(width, order), order);
    return [() => numberOf(type, pattern), narrowed(BigInt(`0b${pattern}`))];
  }

  isMissing(test, raw, pattern) {
    if (isCondition(test)) return holds(this.value(test, raw()));
    if (test.op !== 'range')
      return [() => pattern, raw].some(
        (get) => get() !== undefined && equal(get(), this.value(test)),
      );
    // A range in hex names bit patterns.
    const value = typeof test.last === 'bigint' ? (pattern ?? raw()) : raw();
    return value !== null && value >= test.first && value <= test.last;
  }

  lookUp({ entries, otherwise }, it) {
    return this.value(chosen(entries, it)?.value ?? otherwise ?? fail('no-case'), it);
  }

  modified({ type, mods, table, entries }, start, [raw, pattern]) {
    if (mods.missing && this.isMissing(mods.missing, raw, pattern))
      return mods.omit ? OMITTED : null;
    let it = raw();
    const passes = (test) =>
      isCondition(test) ? holds(this.value(test, it)) : equal(it, this.value(test));
    if (mods.assert && !passes(mods.assert))
      this.warnings.push(mods.warns ? 'assert' : fail('assert'));
    if (mods.checksum) this.verify(mods.checksum, start, it);
    if (type === 'bool') it = it !== 0;
    if (type === 'flags')
      it = entries
        .toSorted((a, b) => a.bit - b.bit)
        .filter(({ bit }) => (BigInt(it) >> BigInt(bit)) & 1n)
        .map(({ name }) => name);
    for (const each of [table, mods.map].filter(Boolean)) it = this.lookUp(each, it);
    return mods.formula ? this.value(mods.formula, it) : it;
  }

  /** What a `stop` cuts short is kept, unless it is empty or still lacks its formula. */
  group(node, deliver) {
    if (node.type === 'named') return this.read(node.item, deliver);
    if (node.type === 'choice')
      return this.read(
        chosen(node.cases, this.value(node.key))?.item ?? node.otherwise ?? fail('no-case'),
        deliver,
      );
    const { objects } = this;
    const holder = node.type === 'object' ? {} : [];
    const append = (item) => holder.push(orNull(item));
    try {
      if (node.type === 'object' && !node.isPadding) this.objects = [holder, ...objects];
      if (node.type === 'object') this.block(node.body);
      else if (node.type === 'tuple') for (const item of node.items) this.read(item, append);
      else this.loop(node.bound, () => this.read(node.item, append), holder);
    } catch (error) {
      if (error === STOP && Object.keys(holder).length) deliver(holder);
      throw error;
    } finally {
      this.objects = objects;
    }
    deliver(holder);
  }

  read(node, deliver) {
    const { at, formula } = node.mods;
    const home = { position: this.position, end: this.end };
    if (at) {
      const bit = at.bit ?? (node.order.lsb ? 0 : 7);
      this.position = 8 * this.size(at.byte) + (node.order.lsb ? bit : 7 - bit);
      this.end = this.bytes.length * 8;
    }
    try {
      const start = this.position;
      if (start > this.end && (node.size?.op ?? 'literal') !== 'literal') leaveOpen();
      if (start > this.end) fail('too-short');
      if (!/^(named|choice|object|tuple|arr)$/.test(node.type))
        deliver(this.modified(node, start, this.scalar(node)));
      else if (!formula) this.group(node, deliver);
      else {
        let raw;
        this.group(node, (value) => (raw = orNull(value)));
        deliver(node.type === 'named' && raw === null ? leaveOpen() : this.value(formula, raw));
      }
      this.reach = Math.max(this.reach, at ? this.position : 0);
    } finally {
      if (at) Object.assign(this, home);
    }
  }

  loop({ count, end, until }, turn, items = []) {
    const total = count ? this.size(count) : Infinity;
    const outerIndex = this.index;
    try {
      for (let index = 0; index < total && (!end || this.position < this.end); index++) {
        if (++this.turns > MOST_TURNS) leaveOpen();
        const start = this.position;
        this.index = index;
        try {
          turn();
        } catch (error) {
          if (end !== 'cut' || error.code !== 'too-short') throw error;
          return void (this.position = start);
        }
        if (end && this.position === start) fail('limit');
        if (until && holds(this.value(until, items.at(-1)))) return;
      }
    } catch (error) {
      if (error !== STOP) throw error;
    } finally {
      this.index = outerIndex;
    }
  }

  within({ size, body }) {
    const outer = this.end;
    const end = this.position + 8 * this.size(size, 8);
    this.end = end > outer ? fail('too-short') : end;
    try {
      this.block(body);
    } finally {
      Object.assign(this, { position: end, end: outer });
    }
  }

  /** The failure that a block would end in, found by running it on a copy of everything. */
  failureOf(body) {
    const [object, ...outer] = this.objects;
    const trial = Object.assign(Object.create(Decoder.prototype), this, {
      objects: [duplicate(object), ...outer],
      warnings: [],
    });
    try {
      trial.block(body);
    } catch (error) {
      if (error === STOP) return undefined;
      if (!(error instanceof Failure) || error instanceof BadParam || error.code === 'limit')
        throw error;
      return error;
    } finally {
      this.turns = trial.turns;
    }
    return undefined;
  }

  either({ blocks }) {
    const failures = [];
    for (const { body } of blocks) {
      const failure = this.failureOf(body);
      if (!failure) return this.block(body);
      failures.push(failure);
    }
    // A single block is `optional`.
    if (blocks.length < 2) return undefined;
    // Failures have no place here, so which got furthest is only known if they are alike.
    const [first] = failures;
    if (failures.some(({ code, expected }) => code !== first.code || expected !== first.expected))
      leaveOpen();
    throw first;
  }

  statement(node) {
    const { is, order } = node;
    if (is === 'field' || is === 'compute') {
      const [object] = this.objects;
      const keys = node.path.map((part) =>
        typeof part === 'string' ? part : checkKey(printed(this.value(part))),
      );
      const deliver = (value) =>
        value === OMITTED ? forget(object, node, keys) : store(object, node, keys, value);
      if (is === 'field') return this.read(node.value, deliver);
      const value = this.value(node.formula);
      return deliver(node.map ? this.lookUp(node.map, value) : value);
    }
    if (is === 'padding')
      return (
        this.take(this.size(node.size) * (node.unit === 'bytes' ? 8 : 1), order).includes('1') &&
        node.zeros &&
        fail('assert')
      );
    if (is === 'align') {
      const step = 8 * (this.size(node.size) || fail('bad-value'));
      return this.take(Math.ceil(this.position / step) * step - this.position, order);
    }
    if (is === 'either') return this.either(node);
    if (is === 'skip') return this.take(8 * countWhile(this.ahead(order), node.allowed), order);
    if (is === 'literal')
      return (
        Buffer.from(bytesIn(this.take(8 * node.text.length, order), order)).toString('latin1') ===
          node.text || fail('assert')
      );
    if (is === 'if')
      return this.block(
        node.branches.find(({ condition }) => holds(this.value(condition)))?.body ??
          node.otherwise ??
          [],
      );
    if (is === 'conditional')
      return this.block(
        chosen(node.cases, this.value(node.key))?.body ?? node.otherwise ?? fail('no-case'),
      );
    if (is === 'repeat') return this.loop(node.bound, () => this.block(node.body));
    if (is === 'within') return this.within(node);
    if (is === 'assert')
      return (
        holds(this.value(node.condition)) ||
        this.warnings.push(node.warns ? 'it does not hold' : fail('assert'))
      );
    if (is === 'stop') throw STOP;
    const message = printed(this.value(node.message));
    return is === 'warn' ? this.warnings.push(message) : fail('assert');
  }

  block(body) {
    for (const node of body) this.statement(node);
  }
}

/** `{ data, warnings, rest }`, `{ code, expected }`, or nothing where the outcome is left open. `root` comes from `bind`. */
export function referenceDecode(root, { frame, functions }, { hex, ...supplied }) {
  try {
    const decoder = new Decoder(
      [...Buffer.from(frame ? deframed(hex, frame) : hex, 'hex')],
      supplied,
      functions,
    );
    let data = root.type === 'arr' || root.type === 'tuple' ? [] : {};
    try {
      decoder.read(root, (value) => (data = orNull(value)));
    } catch (error) {
      if (error !== STOP) throw error;
    }
    const rest = decoder.bytes.slice(Math.ceil(Math.max(decoder.position, decoder.reach) / 8));
    return {
      data: finished(data),
      warnings: decoder.warnings,
      rest: Buffer.from(rest).toString('hex'),
    };
  } catch (error) {
    if (error instanceof Failure) return error;
    if (error !== OPEN) throw error;
  }
}
