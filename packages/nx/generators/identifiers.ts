const RESERVED = new Set(
  `abstract assert boolean break byte case catch char class const continue default do double else enum extends false
   final finally float for goto if implements import instanceof int interface long native new null package private
   protected public return short static strictfp super switch synchronized this throw throws transient true try void
   volatile while`.split(/\s+/),
);

/** Names for generated code, from a folder's name that may hold anything. */
export function identifiersFor(folderName: string): { packageName: string; className: string; moduleName: string } {
  const words =
    folderName
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z0-9]+/g) ?? [];
  const stem = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  const lowerCase = stem.toLowerCase();
  const startsWell = /^[a-z]/.test(lowerCase);
  return {
    packageName: `com.example.${startsWell && !RESERVED.has(lowerCase) ? lowerCase : `job${lowerCase}`}`,
    // The suffix keeps it from hiding a module of the standard library, such as `queue` or `email`.
    moduleName: `${startsWell ? '' : 'job_'}${words.join('_').toLowerCase()}`.replace(/(_job|_)?$/, '_job'),
    className: startsWell ? stem.replace(/(Job)?$/, 'Job') : `Job${stem}`,
  };
}
