import { availableParallelism } from 'node:os';
import { removeTemporaryFolders } from '../testing/folders';
import { installedWorkspace, type Workspace } from '../testing/workspace';
import { editToBundle } from './edit-to-bundle';
import { editToJar } from './edit-to-jar';
import { lockLake } from './lock';
import { ROUNDS, type Comparison, type Measurement } from './measure';
import { shadeGrowth, shadeStep } from './shade-step';

const CASES: Record<string, (workspace: Workspace) => Promise<Comparison>> = {
  'edit-stream': (workspace) => editToJar(workspace, 'stream'),
  'edit-lake': (workspace) => editToJar(workspace, 'lake'),
  'relocate-first': (workspace) => editToJar(workspace, 'lake', 'first'),
  'relocate-next': (workspace) => editToJar(workspace, 'lake', 'next'),
  'shade-step': shadeStep,
  'shade-growth': shadeGrowth,
  'edit-python': editToBundle,
  'lock-empty': (workspace) => lockLake(workspace, 'empty'),
  'lock-warm': (workspace) => lockLake(workspace, 'warm'),
};

/** Runs the cases whose names start with one of `filters`, or all of them, and prints a Markdown table. */
async function main(filters: string[]): Promise<void> {
  const chosen = Object.entries(CASES).filter(
    ([name]) => filters.length === 0 || filters.some((filter) => name.startsWith(filter)),
  );
  if (chosen.length === 0) throw new Error(`The cases are ${Object.keys(CASES).join(', ')}`);
  console.log(`Node ${process.version}, ${availableParallelism()} cores, median of ${ROUNDS} runs\n`);
  console.log('| Work | jobpack | Peer | Its figures | Times as fast |\n|---|---|---|---|---|');
  for (const [, runCase] of chosen) {
    const workspace = await installedWorkspace();
    workspace.env.NX_DAEMON = 'true';
    try {
      const { work, peerName, ours, peer } = await runCase(workspace);
      console.log(
        `| ${work} | ${show(ours)} | ${peerName} | ${show(peer)} | ${(peer.seconds / ours.seconds).toFixed(1)} |`,
      );
    } finally {
      await workspace.tryNx(['daemon', '--stop']);
      removeTemporaryFolders();
    }
  }
}

function show({ seconds, megabytes }: Measurement): string {
  return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
}

void main(process.argv.slice(2));
