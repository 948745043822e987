export const BUILT_IN_TYPES = [
  'uint',
  'int',
  'signmag',
  'float',
  'bool',
  'bcd',
  'varint',
  'enum',
  'flags',
  'string',
  'hex',
  'bytes',
  'decimal',
  'arr',
  'conditional',
];
const FROM_OTHER_LANGUAGES = new Map(
  Object.entries({
    byte: 'uint 8',
    char: 'string 1',
    short: 'int 16',
    long: 'int 32',
    double: 'float 64',
    boolean: 'bool',
    bit: 'bool',
    array: 'arr',
  }),
);

/** `uint16_t`, `u16be` and the like, as they are said here. */
export function spelledElsewhere(name: string): string | undefined {
  const match = /^(uint|u|int|sint|i|s|float|f)(\d+)(?:_t)?_?(le|be)?$/i.exec(name);
  if (!match) return FROM_OTHER_LANGUAGES.get(name);
  const [, prefix, width, order] = match.map((part) => part?.toLowerCase());
  const type = { u: 'uint', f: 'float' }[prefix.charAt(0)] ?? 'int';
  return order === 'le' ? `${type} ${width} little` : `${type} ${width}`;
}
