import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Files } from '../testing/folders';
import { pomFor } from '../testing/maven';
import type { Workspace } from '../testing/workspace';
import type { Command } from './measure';

export type WorkloadName = 'stream' | 'lake';

const CLASSES = 30;

export function nxCommand({ path: inWorkspace, root, env }: Workspace, ...args: string[]): Command {
  return { file: inWorkspace('node_modules/.bin/nx'), args, cwd: root, env };
}

export function manifestOf(name: WorkloadName | 'scoring'): string {
  return fs.readFileSync(path.join(__dirname, 'workloads', `${name}.yaml`), 'utf8');
}

/** One of the job's classes, which differs for each `revision`. */
export function stepSource(index: number, revision: number): Files {
  return {
    [`src/main/java/bench/Step${index}.java`]: `package bench;

import com.google.common.collect.ImmutableList;
import java.util.stream.Collectors;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.streaming.api.datastream.DataStream;

public class Step${index} extends RichMapFunction<String, String> {
  public static DataStream<String> addTo(DataStream<String> input) {
    return input.filter(line -> !line.isEmpty()).keyBy(String::length).map(new Step${index}()).name("step ${index}");
  }

  @Override
  public String map(String line) {
    return ImmutableList.copyOf(line.split(",")).stream().map(String::trim).collect(Collectors.joining("revision ${revision}"));
  }
}
`,
  };
}

export function jobSources(): Files {
  const steps = Array.from({ length: CLASSES - 1 }, (_, index) => index);
  const job = `package bench;

import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

public class Job {
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    DataStream<String> lines = env.fromData("a, b");
${steps.map((index) => `    lines = Step${index}.addTo(lines);`).join('\n')}
    lines.print();
    env.execute();
  }
}
`;
  return Object.assign({ 'src/main/java/bench/Job.java': job }, ...steps.map((index) => stepSource(index, 0))) as Files;
}

/** The same job for Maven, with the shade settings that Flink's documentation gives. */
export function shadingPom(manifest: string, moreConfiguration = ''): string {
  const transformer = (name: string, body = ''): string =>
    `<transformer implementation="org.apache.maven.plugins.shade.resource.${name}">${body}</transformer>`;
  const excludes = (...patterns: string[]): string =>
    `<excludes>${patterns.map((pattern) => `<exclude>${pattern}</exclude>`).join('')}</excludes>`;
  return pomFor(
    manifest,
    `<build><plugins><plugin>
<artifactId>maven-shade-plugin</artifactId><version>3.6.2</version>
<executions><execution><phase>package</phase><goals><goal>shade</goal></goals></execution></executions>
<configuration>
<createDependencyReducedPom>false</createDependencyReducedPom>
<artifactSet>${excludes('com.google.code.findbugs:jsr305', 'org.slf4j:*', 'org.apache.logging.log4j:*')}</artifactSet>
<filters><filter><artifact>*:*</artifact>${excludes('META-INF/*.SF', 'META-INF/*.DSA', 'META-INF/*.RSA')}</filter></filters>
<transformers>${transformer('ServicesResourceTransformer')}${transformer('ManifestResourceTransformer', '<mainClass>bench.Job</mainClass>')}</transformers>
${moreConfiguration}
</configuration>
</plugin></plugins></build>`,
  );
}
