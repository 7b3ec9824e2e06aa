import { z } from 'zod';
import { listOf, matching, scalar } from './schema-fields';

const packageName = matching(
  /^[\p{L}_][\p{L}\p{N}_]*(\.[\p{L}\p{N}_]+)*$/u,
  'a package or a top-level class',
  'write it with dots and no *, as in com.google.common',
);
const classPattern = matching(
  /^[\p{L}\p{N}_$*./-]+$/u,
  'a pattern of classes',
  'write it like com.acme.Plugin or com.acme.plugins.**',
);
/** We read `true` as text, and editors read it as a boolean. */
const onOrOff = z.union([z.enum(['true', 'false']), z.boolean()]).transform((value) => String(value) === 'true');
const glob = z.string().min(1);

export const shadeSchema = z.strictObject({
  excludeArtifacts: listOf(matching(/^[\w.*-]+:[\w.*-]+$/, 'a group:artifact pattern', 'write it like org.slf4j:*'))
    .optional()
    .describe('group:artifact patterns of dependencies to leave out of the jar. Their own dependencies stay.'),
  excludeFiles: listOf(glob).optional().describe('Globs of files to leave out, by their names before relocation.'),
  relocate: listOf(
    z.strictObject({
      from: packageName,
      to: packageName,
      exclude: listOf(classPattern).optional().describe('Classes and packages that stay where they are.'),
      strings: onOrOff.optional().describe('Whether strings that name moved things are rewritten too. Default true.'),
    }),
  )
    .optional()
    .describe('Packages to move. The first rule that covers a name applies.'),
  merge: z
    .record(glob, z.enum(['first', 'append', 'lines', 'properties', 'fail']))
    .optional()
    .describe('How files of one name become one, by glob.'),
  minimize: z
    .union([
      onOrOff,
      z.strictObject({ keep: listOf(classPattern).optional().describe('Classes and packages to keep.') }),
    ])
    .optional()
    .describe("Drop the dependencies' classes that nothing reaches: true, or {keep}."),
  manifest: z
    .record(z.string(), scalar)
    .check((context) => {
      for (const [name, value] of Object.entries(context.value)) {
        const reserved = /^(Manifest-Version|Created-By|Main-Class|Name)$/i.test(name);
        if (!reserved && /^[A-Za-z0-9][\w-]{0,69}$/.test(name) && !/[\r\n\0]/.test(value)) continue;
        const hint = reserved
          ? 'jobpack writes that one itself; Main-Class comes from `main`'
          : 'a name has letters, digits, - and _, and a value is one line';
        context.issues.push({
          code: 'custom',
          input: value,
          path: [name],
          message: `${name} cannot be an attribute of the jar`,
          params: { hint },
        });
      }
    })
    .optional()
    .describe("More attributes for the jar's manifest."),
});
