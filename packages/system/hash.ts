import { createHash } from 'node:crypto';
import * as fs from 'node:fs';

/** SHA-256, in hexadecimal. */
export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** The same for a file of any size. */
export function hashFile(file: string): string {
  const [hash, buffer] = [createHash('sha256'), Buffer.allocUnsafe(1 << 18)];
  const descriptor = fs.openSync(file, 'r');
  try {
    for (let count; (count = fs.readSync(descriptor, buffer)) > 0;) hash.update(buffer.subarray(0, count));
    return hash.digest('hex');
  } finally {
    fs.closeSync(descriptor);
  }
}
