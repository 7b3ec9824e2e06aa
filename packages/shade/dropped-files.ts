/** Files that describe the jar that they came in, and would be false or fatal in a merged one. */
const RULES: [RegExp, string][] = [
  [/^META-INF\/([^/]*\.(SF|DSA|RSA|EC)|SIG-[^/]*)$/i, 'signature'],
  [/^META-INF\/MANIFEST\.MF$/i, 'manifest'],
  [/^META-INF\/INDEX\.LIST$/i, 'jar index'],
  [/^(META-INF\/versions\/\d+\/)?module-info\.class$/, 'module descriptor'],
];

export function reasonToDrop(name: string): string | undefined {
  // Nearly every name is a class in a package, which one test rules out.
  return /^m/i.test(name) ? RULES.find(([pattern]) => pattern.test(name))?.[1] : undefined;
}
