import { formatCount, type Finding } from '../../diagnostics';
import type { LockedGraph } from '../../engines';
import { findNewerClasses, newestJavaIn, type JarPlan, type ShadeInput } from '../../shade';
import { memoJson } from '../../store';
import type { ClasspathEntry } from '../classpath';
import type { Context } from '../context';
import type { Project } from '../project';

export interface BundledJar extends ClasspathEntry {
  input: ShadeInput;
}

export async function checkBytecode(
  project: Project,
  { store }: Context,
  graph: LockedGraph,
  plan: JarPlan,
  jars: BundledJar[],
): Promise<Finding[]> {
  if (project.manifest.checks['bytecode-too-new'] === 'off') return [];
  const findings: Finding[] = [];
  for (const { input, sha256, artifact } of jars) {
    if ((await memoJson(store, 'newest-java', sha256, () => newestJavaIn(input))) <= project.java) continue;
    const classes = findNewerClasses(plan, input, project.java);
    if (classes.length === 0) continue;
    const needed = classes.reduce((newest, { release }) => Math.max(newest, release), 0);
    findings.push({
      code: 'bytecode-too-new',
      level: 'error',
      message: `${input.label} needs Java ${needed}, but the job targets Java ${project.java}`,
      details: [
        ...graph.chainTo(artifact),
        { text: `${formatCount(classes.length, 'class', 'classes')}, such as ${classes[0]?.name}` },
      ],
      hint: `use an older version of it, or set \`java: ${needed}\` if that is what the job runs on`,
    });
  }
  return findings;
}
