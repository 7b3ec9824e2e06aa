import { createDecipheriv, createHash } from 'node:crypto';

const SALT_LENGTH = 8;
/** Text around the braces is a comment. An escaped brace is part of a plain password. */
const ENCRYPTED = /(?<!\\)\{(.*?[^\\])\}/s;

/** The phrase that Maven encrypts every master password with. */
export const MASTER_PHRASE = 'settings.security';

export function isEncrypted(value: string): boolean {
  return ENCRYPTED.test(value);
}

/** Reverses `mvn --encrypt-password`. Nothing if the value was not encrypted with this phrase. */
export function decrypt(value: string, phrase: string): string | undefined {
  const bytes = Buffer.from(ENCRYPTED.exec(value)?.[1] ?? '', 'base64');
  const fillerLength = bytes[SALT_LENGTH] ?? 0;
  const secret = createHash('sha256').update(phrase).update(bytes.subarray(0, SALT_LENGTH)).digest();
  const decipher = createDecipheriv('aes-128-cbc', secret.subarray(0, 16), secret.subarray(16));
  try {
    const ciphertext = bytes.subarray(SALT_LENGTH + 1, bytes.length - fillerLength);
    return Buffer.concat([decipher.update(ciphertext), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}
