// The C functions that a header may need. `$` stands for the header's name and an underscore.

export type HelperId =
  | 'locate'
  | 'writer'
  | 'put'
  | 'get'
  | 'copy'
  | 'checksum'
  | 'to_half'
  | 'from_half'
  | 'put_varint'
  | 'to_bcd'
  | 'from_bcd'
  | 'round'
  | 'clear'
  | 'double_check';

interface Helper {
  readonly text: string;
  readonly needs?: readonly HelperId[];
}

export const HELPERS: Readonly<Record<HelperId, Helper>> = {
  // The same rules as `bitWeight` and `bitInByte` in runtime/shared/bits.ts.
  locate: {
    text: `/* Bit i of a field that starts at bit "at" of the payload: its mask in its byte, and its weight in
   the value. The flags of "order" are 1 low byte first, 2 low bit first, 4 flipped, 8 words swapped. */
static inline uint8_t $locate(uint32_t at, unsigned i, unsigned width, unsigned order, unsigned *weight) {
  unsigned group_end = (i | 7u) < width ? (i | 7u) : width - 1;
  unsigned place = (unsigned)((at + i) & 7u);
  *weight = order & 2u ? i : order & 1u ? group_end - (i & 7u) : width - 1 - i;
  if ((order & 8u) && width % 16 == 0) *weight = width - 16 - (*weight & ~15u) + (*weight & 15u);
  return (uint8_t)(!(order & 2u) == !(order & 4u) ? 0x80u >> place : 1u << place);
}`,
  },
  writer: {
    text: `typedef struct {
  uint8_t *out;
  size_t room;
  size_t length; /* The bytes that have been cleared */
  uint32_t at; /* The next bit */
  bool is_full;
} $writer;`,
  },
  put: {
    needs: ['writer', 'locate'],
    text: `/* Writes up to 32 bits of a field of "width" bits: those from the weight "from" up. */
static inline void $put_part($writer *w, uint32_t at, uint32_t bits, unsigned from, unsigned width, unsigned order) {
  unsigned i, weight;
  for (i = 0; i < width && !w->is_full; i++) {
    uint32_t index = (at + i) >> 3;
    uint8_t mask = $locate(at, i, width, order, &weight);
    w->is_full = index >= w->room || index >= 32767;
    while (!w->is_full && w->length <= index) w->out[w->length++] = 0;
    if (!w->is_full && weight - from < 32 && ((bits >> (weight - from)) & 1u)) w->out[index] |= mask;
  }
}

static inline void $put($writer *w, uint32_t bits, unsigned width, unsigned order) {
  $put_part(w, w->at, bits, 0, width, order);
  w->at += width;
}`,
  },
  get: {
    needs: ['locate'],
    text: `/* Reads up to 32 bits of a field of "width" bits: those from the weight "from" up. */
static inline uint32_t $get(const uint8_t *in, uint32_t at, unsigned from, unsigned width, unsigned order) {
  uint32_t bits = 0;
  unsigned i, weight;
  for (i = 0; i < width; i++) {
    uint8_t mask = $locate(at, i, width, order, &weight);
    if (weight - from < 32 && (in[(at + i) >> 3] & mask)) bits |= (uint32_t)1 << (weight - from);
  }
  return bits;
}`,
  },
  copy: {
    text: `static inline void $copy(void *to, const void *from, size_t size) {
  while (size--) ((unsigned char *)to)[size] = ((const unsigned char *)from)[size];
}`,
  },
  checksum: {
    text: `/* "method" is s for a sum, n for its negation, x for XOR, c for a CRC, r for a reflected CRC,
   and i or u for the checksum of IP or UDP. */
static inline uint32_t $checksum(const uint8_t *bytes, size_t from, size_t to, char method,
    unsigned width, uint32_t polynomial, uint32_t sum, uint32_t last_xor) {
  size_t i;
  int turn;
  for (i = from; i < to; i++) {
    uint32_t next = bytes[i];
    if (method == 'x' || method == 'r') sum ^= next;
    else if (method == 's' || method == 'n') sum += next;
    else if (method != 'c') sum += (i - from) % 2 ? next : next << 8;
    for (turn = 7; turn >= 0; turn--) {
      if (method == 'r') sum = sum & 1u ? (sum >> 1) ^ polynomial : sum >> 1;
      if (method == 'c') sum = ((sum >> (width - 1)) ^ (next >> turn)) & 1u ? (sum << 1) ^ polynomial : sum << 1;
    }
  }
  if (method == 'i' || method == 'u') {
    while (sum > 0xffffu) sum = (sum & 0xffffu) + (sum >> 16);
    return method == 'u' && sum == 0xffffu ? sum : 0xffffu - sum;
  }
  return ((method == 'n' ? 0u - sum : sum) ^ last_xor) & (0xffffffffu >> (32 - width));
}`,
  },
  to_half: {
    needs: ['copy'],
    text: `/* IEEE 754 binary16, rounded to the nearest and from a tie to even. */
static inline uint32_t $to_half(float value) {
  uint32_t bits, half, rest, tie;
  int exponent, shift;
  $copy(&bits, &value, 4);
  exponent = (int)((bits >> 23) & 0xffu) - 112;
  if (exponent > 30) return ((bits >> 16) & 0x8000u) | (bits & 0x7fffffu ? 0x7e00u : 0x7c00u);
  shift = exponent > 0 ? 13 : exponent > -11 ? 14 - exponent : 25;
  rest = (bits & 0x7fffffu) | 0x800000u;
  half = (rest >> shift) + (exponent > 0 ? (uint32_t)(exponent - 1) << 10 : 0u);
  tie = (uint32_t)1 << (shift - 1);
  rest &= 2 * tie - 1;
  return ((bits >> 16) & 0x8000u) | (half + (rest > tie || (rest == tie && (half & 1u))));
}`,
  },
  from_half: {
    needs: ['copy'],
    text: `static inline float $from_half(uint32_t half) {
  uint32_t exponent = (half >> 10) & 31u;
  uint32_t bits = ((exponent == 31 ? 255u : exponent + 112) << 23) | ((half & 0x3ffu) << 13);
  float value = (float)(half & 0x3ffu) / 16777216.0f;
  if (exponent) $copy(&value, &bits, 4);
  return half & 0x8000u ? -value : value;
}`,
  },
  put_varint: {
    needs: ['put'],
    text: `/* LEB128. "fill" is all ones for a negative signed number. A signed one ends on its sign bit. */
static inline void $put_varint($writer *w, uint64_t bits, bool is_signed, uint64_t fill, unsigned order) {
  while ((bits ^ fill) >> (is_signed ? 6 : 7)) {
    $put(w, (uint32_t)(bits & 127u) | 128u, 8, order);
    bits = (bits >> 7) | (fill << 57);
  }
  $put(w, (uint32_t)(bits & 127u), 8, order);
}`,
  },
  to_bcd: {
    text: `static inline uint64_t $to_bcd(uint64_t value) {
  uint64_t bits = 0;
  unsigned shift;
  for (shift = 0; value; shift += 4, value /= 10) bits |= (value % 10) << shift;
  return bits;
}`,
  },
  from_bcd: {
    text: `/* Negative if a digit is above 9. */
static inline int64_t $from_bcd(uint64_t bits) {
  int64_t value = 0;
  int shift;
  for (shift = 60; shift >= 0; shift -= 4) {
    if (((bits >> shift) & 15u) > 9) return -1;
    value = value * 10 + (int64_t)((bits >> shift) & 15u);
  }
  return value;
}`,
  },
  round: {
    text: `/* To a multiple of 1 / scale. A half goes away from zero, also where it has come out just short. */
static inline double $round(double value, double scale) {
  double size = (value < 0 ? -value : value) * scale;
  if (!(size < 1e15)) return value;
  size = (double)(int64_t)(size + 0.5 + (size < 1e9 ? size * 1e-15 : 0)) / scale;
  return value < 0 ? -size : size;
}`,
  },
  clear: {
    text: `static inline void $clear(void *bytes, size_t size) {
  while (size--) ((unsigned char *)bytes)[size] = 0;
}`,
  },
  double_check: {
    text: `/* A float 64 needs a double of 8 bytes, which avr-gcc has only with -mdouble=64. */
typedef char $double_check[sizeof(double) == 8 ? 1 : -1];`,
  },
};
