export const SOURCE_FOLDERS = { java: 'src/main/java', resources: 'src/main/resources' } as const;

/** What file managers leave in any folder that they show. */
export const DESKTOP_LITTER = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

export function isSourceFile(name: string): boolean {
  return !DESKTOP_LITTER.test(name);
}
