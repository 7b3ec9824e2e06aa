import { readContent, type Content } from '../archive';
import { javaReleaseOf } from '../classfile';
import type { ShadeInput } from './input';
import type { JarPlan } from './plan';

/** The newest Java that any class of an input needs. It reads every class, so its result is worth storing. */
export function newestJavaIn(input: ShadeInput): number {
  let newest = 0;
  input.files.forEach((content, name) => (newest = Math.max(newest, releaseNeededBy(name, content))));
  return newest;
}

/** The classes that an input really contributes, and that `release` cannot load. */
export function findNewerClasses(
  plan: JarPlan,
  input: ShadeInput,
  release: number,
): { name: string; release: number }[] {
  return [...plan.files.values()]
    .filter((file) => file.input?.label === input.label)
    .map(({ name, content }) => ({ name, release: releaseNeededBy(name, content) }))
    .filter((file) => file.release > release);
}

/** A JVM loads no module descriptor from a class path, and no versioned class that is too new for it. */
function releaseNeededBy(name: string, content: Content): number {
  if (!name.endsWith('.class') || name.startsWith('META-INF/') || name.endsWith('module-info.class')) return 0;
  return javaReleaseOf(content.kind === 'zip' ? content.zip.readHead(content, 8) : readContent(content)) ?? 0;
}
