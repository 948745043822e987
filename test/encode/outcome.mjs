/** What an attempt to encode gives: `{ bytes }` in hex, or the error that it throws. */
export function outcomeOf(attempt) {
  try {
    return { bytes: Buffer.from(attempt().bytes).toString('hex') };
  } catch (error) {
    return error;
  }
}
