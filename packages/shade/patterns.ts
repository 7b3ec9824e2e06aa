import picomatch from 'picomatch';

/** For names in a jar. `*` stays within a folder, and `**` does not. */
export function globMatcher(glob: string): (name: string) => boolean {
  const pattern = picomatch.makeRe(glob.replace(/^\//, '').replace(/\/$/, '/**'), { dot: true, nonegate: true });
  return (name) => pattern.test(name);
}

/** Takes patterns with dots, and tests paths. A class covers those nested in it, and a package all that is below it. */
export function classMatcher(patterns: string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const alternatives = patterns.map((pattern) =>
    pattern.replace(/\*\*|[^\w]/g, (part) =>
      part === '**' ? '.*' : part === '*' ? '[^/]*' : part === '.' ? '[./]' : `\\${part}`,
    ),
  );
  const expression = new RegExp(`^(?:${alternatives.join('|')})(?:$|[/$]|\\.class$)`);
  return (path) => expression.test(path);
}
