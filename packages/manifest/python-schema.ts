import { z } from 'zod';
import { listOf, matching, parsed, readRelativePath, Rejection } from './schema-fields';

const relativePath = parsed(readRelativePath);

/** The engine splits its lists of files at these characters, and has no way to escape them. */
const unpackedName = matching(
  /^(?!\.\.?$)[^/\\,#;]+$/,
  'a name for an unpacked archive',
  'use one folder name, without , # or ;',
);

const archive = z.union([
  relativePath.transform((path) => ({ path, as: undefined })),
  z.strictObject({
    path: relativePath.describe('A folder, or a .zip, .jar, .tar, .tar.gz or .tgz file.'),
    as: unpackedName.optional().describe("The folder that it is unpacked to. Default: the path's last part."),
  }),
]);

const pathOrUrl = parsed((text) => (/^https?:\/\/\S+$/.test(text) ? text : readRelativePath(text)));
const interpreter = parsed((text) =>
  /^[^\n]+$/.test(text) ? text : new Rejection('An interpreter is a path', 'write it like venv/bin/python'),
);

export const pythonSchema = z.strictObject({
  version: matching(/^3\.([89]|[1-9]\d)(\.\d+)?$/, 'a Python version from 3.8 on', 'write it like 3.11')
    .optional()
    .describe("The cluster's Python. Default 3.11."),
  glibc: matching(/^2\.(1[7-9]|[2-9]\d)$/, 'a glibc version from 2.17 on', 'write it like 2.28')
    .optional()
    .describe('The oldest glibc that wheels must run on. Default 2.28.'),
  dependencies: listOf(z.string())
    .optional()
    .describe('Requirement specifiers, and paths of wheels, sdists or source folders.'),
  from: relativePath
    .optional()
    .describe(
      'An existing requirements.txt, pyproject.toml, setup.py, pylock.toml, uv.lock, poetry.lock or Pipfile.lock.',
    ),
  constraints: listOf(pathOrUrl).optional().describe('Paths or URLs of constraint files.'),
  provided: listOf(z.string())
    .optional()
    .describe("Requirements that the cluster has. The engine's own need not be listed."),
  ship: z
    .enum(['installed', 'wheels'])
    .optional()
    .describe('One zip with nothing to install (default), or wheels that workers install.'),
  files: listOf(relativePath).optional().describe('More files, folders or zips for the Python path.'),
  archives: listOf(archive).optional().describe("Archives or folders to unpack in the worker's working folder."),
  executable: interpreter.optional().describe("The workers' interpreter. May point into an archive."),
  clientExecutable: interpreter.optional().describe("The client's interpreter. May point into an archive."),
  source: relativePath
    .optional()
    .describe('The Python source folder. Default: src/main/python if it exists, else src.'),
});
