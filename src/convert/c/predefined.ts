// What a build of firmware has defined before the file starts.

/** gcc's own macros, and the commonest of CMSIS, Zephyr and avr-libc. */
export const PREDEFINED = [
  '__GNUC__ 12',
  '__ORDER_LITTLE_ENDIAN__ 1234',
  '__ORDER_BIG_ENDIAN__ 4321',
  '__BYTE_ORDER__ __ORDER_LITTLE_ENDIAN__',
  '__PACKED __attribute__((packed))',
  '__PACKED_STRUCT struct __attribute__((packed))',
  '__ALIGNED(n) __attribute__((aligned(n)))',
  '__aligned(n) __attribute__((aligned(n)))',
  '__IO volatile',
  'BIT(n) (1UL << (n))',
  '_BV(n) (1 << (n))',
];

/** Names that need no warning where they are not defined. */
export const SURELY_UNDEFINED = [
  '__cplusplus',
  '_MSC_VER',
  '__arm__',
  '__AVR__',
  'ARDUINO_ARCH_AVR',
  '__ARMEB__',
  '__BIG_ENDIAN__',
];

/**
 * The value of a name of `endian.h`, in any of its spellings. They are not macros here, since
 * `#ifdef BIG_ENDIAN` mostly asks for a setting of the user's own.
 */
export function endianValue(name: string): bigint | undefined {
  if (/^_*(?:BYTE_ORDER|LITTLE_ENDIAN)$/.test(name)) return 1234n;
  return /^_*BIG_ENDIAN$/.test(name) ? 4321n : undefined;
}
