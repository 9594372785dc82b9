/** Something that the user must put right. Its message names the cause and the cure. */
export class UserError extends Error {}

export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT') return 'it does not exist';
  if (code === 'EISDIR') return 'it is a folder';
  return code === 'EACCES' || code === 'EPERM' ? 'permission is denied' : message;
}

/** Undefined if it throws. For work whose failure needs no report, or gets one elsewhere. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
