import type { Diagnostic } from './diagnostic';

const CURES: Record<string, string> = {
  ENOSPC: 'free some disk space; JOBPACK_CACHE moves the store to another disk',
  EDQUOT: 'free some of your disk quota; JOBPACK_CACHE moves the store to another disk',
  EFBIG: 'raise the limit on file size, or use another disk',
  EACCES: 'check who owns that path; JOBPACK_CACHE moves the store',
  EPERM: 'check who owns that path, and that no other program holds it open',
  EROFS: 'that disk is read-only; JOBPACK_CACHE moves the store',
  EBUSY: 'close the program that holds that path open',
  EEXIST: 'move the file that is in the way',
  ENOTDIR: 'move the file that stands where a folder is needed',
  EISDIR: 'move the folder that stands where a file is needed',
  ELOOP: 'remove the symbolic link that leads back to itself',
  ENAMETOOLONG: 'shorten that path',
  EMFILE: 'raise the limit on open files',
};

/** The diagnostic for an operating-system error that is the machine's state and not our mistake. */
export function explainSystemError(error: unknown): Diagnostic | undefined {
  const hint = CURES[errorCode(error) ?? ''];
  return hint === undefined ? undefined : { code: 'file-system', message: errorMessage(error), hint };
}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function errorMessage(error: unknown): string {
  const message = (error as { message?: unknown } | undefined)?.message;
  return typeof message === 'string' && message !== '' ? message : (errorCode(error) ?? String(error));
}
