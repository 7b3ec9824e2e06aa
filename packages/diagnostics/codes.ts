/** Faults that always stop a target. The codes are public: add to them, never rename one. */
export const ERRORS = {
  'manifest-syntax': 'The manifest is not well-formed YAML.',
  'manifest-unknown-key': 'The manifest has a key that jobpack does not know.',
  'manifest-invalid': 'A value in the manifest has the wrong form.',
  'name-conflict': 'Two projects ask for the same name.',
  'option-invalid': 'An option of a target, a generator or the plugin has the wrong form.',
  'project-exists': 'A generator would overwrite a file.',
  'lock-stale': 'The lock does not match the manifest, and may not be rewritten here.',
  'lock-invalid': 'The lock cannot be read.',
  'lock-too-new': 'A newer jobpack wrote the lock.',
  'settings-invalid': "Maven's settings.xml cannot be read.",
  'version-missing': 'A dependency has no version, and nothing supplies one.',
  'version-conflict': 'No version satisfies every range that asks for an artifact.',
  'pom-unusable': 'A BOM that the project imports cannot be read.',
  'not-found': 'No repository has a file.',
  'not-authorized': 'A repository or a proxy refused the credentials, or wanted some.',
  unreachable: 'A repository did not answer, even after retries.',
  'repository-blocked': 'A repository uses plain HTTP, or settings.xml blocks it.',
  'checksum-mismatch': 'A download differs from its published checksum or from the lock.',
  'bad-download': 'A repository sent something other than the file, such as a login page.',
  offline: 'JOBPACK_OFFLINE is set, and the store lacks a file.',
  'jdk-missing': 'No JDK was found.',
  'jdk-too-old': 'The JDK is older than the target release.',
  'compile-failed': 'The compiler rejected the sources.',
  'archive-invalid': 'A jar or zip is damaged.',
  'class-invalid': 'A class file is damaged.',
  'main-missing': 'The class named by `main` is not in the jar, or the project has no `main` to run.',
  'main-invalid': 'The class named by `main` cannot be started.',
  'output-occupied': 'The output folder holds files that jobpack did not write.',
  'job-failed': 'The job ended with an error under `run`.',
  'file-system': 'A file could not be read or written: a full disk, a missing permission.',
} as const;

/** Faults whose weight the manifest's `checks` can change. */
export const CHECKS = {
  'duplicate-dependency': 'The manifest lists one artifact twice. As in Maven, the last entry counts.',
  'pom-missing': 'A dependency has no POM, so its own dependencies are unknown.',
  'pom-invalid': "A dependency's POM is invalid. As in Maven, its own dependencies are dropped.",
  'flink-core-bundled': 'A module that every Flink cluster has would go into the jar.',
  'hadoop-bundled': "Hadoop, which belongs to the cluster, would go into a Flink job's jar.",
  'scala-mismatch': 'Libraries built for different Scala versions share a class path. An error by default.',
  'flink-version-mismatch': "A Flink module's version is not the job's. An error by default across major versions.",
  'connector-mismatch': 'A connector was built for another Flink. An error by default across major versions.',
  'bytecode-too-new': 'A bundled class needs a newer Java than `java`. An error by default.',
} as const;

export type CheckCode = keyof typeof CHECKS;
export type Code = keyof typeof ERRORS | CheckCode;
