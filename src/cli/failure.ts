/** The exit status when a payload, a value or an example failed. */
export const FAILED = 1;
/** The exit status for a bad format or a bad call. */
export const BAD_CALL = 2;

/** Ends a command with its message on standard error. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status: number = BAD_CALL,
  ) {
    super(message);
  }
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
};

export function unreadable(path: string, error: unknown): Failure {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new Failure(`cannot read ${path}: ${FILE_FAULTS[code] ?? message}`);
}
