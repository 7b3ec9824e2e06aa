import { z } from 'zod';
import { CHECKS, type CheckCode } from '../diagnostics';
import { pythonSchema } from './python-schema';
import {
  listOf,
  matching,
  parsed,
  readCoordinate,
  readExclusion,
  readJavaRelease,
  readMain,
  readRelativePath,
  readRepositoryUrl,
  readVersionedCoordinate,
  scalar,
} from './schema-fields';
import { shadeSchema } from './shade-schema';

export const PROJECT_NAME = /^(?![-.])[\p{L}\p{N}_@./-]+$/u;

const coordinate = parsed(readCoordinate).describe('group:artifact[:version[:classifier]][@extension]');

const dependencies = listOf(
  z.union([
    coordinate.transform((id) => ({ id, exclude: [] })),
    z.strictObject({
      id: coordinate,
      exclude: listOf(parsed(readExclusion)).optional().describe('group:artifact pairs to leave out below it.'),
    }),
  ]),
).optional();

const repository = z.union([
  parsed(readRepositoryUrl).transform((url) => ({ id: undefined, url })),
  z.strictObject({
    id: matching(/^[\w.-]+$/, 'a repository id', 'use letters, digits and - _ .').describe(
      'The id that mirrors and servers in settings.xml refer to. `central` replaces Maven Central.',
    ),
    url: parsed(readRepositoryUrl),
  }),
]);

export interface ConfigTree {
  [key: string]: string | string[] | ConfigTree | undefined;
}

const configTree: z.ZodType<ConfigTree> = z.lazy(() =>
  z.record(z.string(), z.union([scalar, z.array(scalar), configTree]).optional()),
);

const checkLevel = z.enum(['error', 'warn', 'off']).optional();
const checks = Object.fromEntries(
  Object.entries(CHECKS).map(([code, meaning]) => [code, checkLevel.describe(meaning)]),
) as Record<CheckCode, typeof checkLevel>;

/** The one source of the manifest's types, its checks and the JSON schema that editors use. */
export const manifestSchema = z.strictObject({
  name: matching(PROJECT_NAME, 'a project name', 'use letters, digits and - _ . @ /')
    .optional()
    .describe("The project's name. Default: the name in a project.json or package.json beside it, else the folder's."),
  flink: matching(/^\d+\.\d+(\.\d+([-.][\w.-]+)?|-SNAPSHOT)$/, 'a full version', 'write all three numbers, as in 2.2.0')
    .optional()
    .describe("The cluster's Flink version, such as 2.2.0. Without it, the project is a plain JVM program."),
  main: parsed(readMain)
    .optional()
    .describe('What to start: a class, a Python module or a .sql file. Without it, the project is a library.'),
  java: parsed(readJavaRelease, scalar).optional().describe('The target Java release. Default 17; 11 for Flink 1.x.'),
  platform: z.enum(['linux/amd64', 'linux/arm64']).optional().describe('Where the job runs. Default linux/amd64.'),
  dependencies: z
    .strictObject({
      compile: dependencies.describe('Compiled against, and put in the jar.'),
      provided: dependencies.describe('Compiled against; the cluster has them.'),
      runtime: dependencies.describe('Put in the jar, but not compiled against.'),
      test: dependencies.describe('Locked, but neither compiled against nor put in the jar.'),
    })
    .optional()
    .describe('Maven artifacts by scope. Order counts, as in a POM.'),
  boms: listOf(parsed(readVersionedCoordinate)).optional().describe('BOMs to import, in order.'),
  versions: listOf(parsed(readVersionedCoordinate))
    .optional()
    .describe("group:artifact:version entries that fix a version at any depth, as Maven's dependencyManagement does."),
  repositories: listOf(repository).optional().describe('Maven repositories to ask before Central.'),
  pom: parsed(readRelativePath)
    .optional()
    .describe('A pom.xml that supplies the dependencies, their management and the repositories.'),
  shade: shadeSchema.optional().describe('What the jar leaves out, merges and moves.'),
  python: pythonSchema.optional().describe("The job's Python side."),
  classpaths: listOf(
    matching(/^[a-z][\w+.-]+:\/\S+$/i, 'a URL', 'write it with its scheme, as in file:///opt/lib/x.jar'),
  )
    .optional()
    .describe('URLs of jars that every node can already reach. They are not uploaded.'),
  config: configTree.optional().describe('Flink configuration keys.'),
  args: listOf(scalar).optional().describe("The job's own arguments."),
  output: parsed(readRelativePath).optional().describe('The folder that `package` writes. Default dist.'),
  checks: z.strictObject(checks).optional().describe('Diagnostic codes set to error, warn or off.'),
});

export type ManifestData = z.output<typeof manifestSchema>;

export function manifestJsonSchema(): object {
  return { title: 'jobpack.yaml', ...z.toJSONSchema(manifestSchema, { io: 'input', target: 'draft-7' }) };
}
