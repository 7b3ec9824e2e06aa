import * as fs from 'node:fs';
import * as path from 'node:path';
import { parseLock, artifactFileName } from '../packages/manifest';
import { findFile, openStore } from '../packages/store';
import { REPOSITORY_ROOT } from '../testing/folders';
import { compile, jarFile, java } from '../testing/java';
import { mainSource } from '../testing/shading';
import { installedWorkspace, type Workspace } from '../testing/workspace';

let workspace: Workspace;

beforeAll(async () => {
  workspace = await installedWorkspace();
});

function lockedJars(project, keep) {
  return parseLock(workspace.read(`${project}/jobpack.lock`), 'lock')
    .maven.filter((artifact) => artifact.id.extension === 'jar' && keep(artifact))
    .map(({ id, sha256 }) => findFile(openStore(process.env), artifactFileName(id), sha256!)!.path);
}

const LIBRARIES = {
  'com.google.guava:guava:33.4.8-jre': 'com.google.common',
  'com.fasterxml.jackson.core:jackson-databind:2.18.2': 'com.fasterxml.jackson',
  'com.google.protobuf:protobuf-java:3.21.9': 'com.google.protobuf',
  'io.netty:netty-transport-native-epoll:4.2.21.Final:linux-x86_64': 'io.netty',
  'org.apache.logging.log4j:log4j-core:2.24.3': 'org.apache.logging',
  'org.apache.logging.log4j:log4j-layout-template-json:2.24.3': undefined,
  'com.typesafe:config:1.4.3': 'com.typesafe.config',
  'org.apache.kafka:kafka-clients:4.2.0': 'org.apache.kafka',
  'software.amazon.awssdk:s3:2.59.7': 'software.amazon.awssdk',
};

const USES_THEM = mainSource(`
  say(com.google.common.hash.Hashing.murmur3_32_fixed().hashInt(1).asInt());
  say(new com.fasterxml.jackson.databind.ObjectMapper().readTree("{\\"a\\": [1]}"));
  say(com.google.protobuf.Struct.parseFrom(com.google.protobuf.Struct.newBuilder().putFields("k", com.google.protobuf.Value.newBuilder().setBoolValue(true).build()).build().toByteArray()).getAllFields().keySet());
  say(com.google.protobuf.Struct.getDescriptor().getFile().getOptions().getJavaPackage().length());
  io.netty.channel.epoll.Epoll.ensureAvailability();
  say(com.typesafe.config.ConfigFactory.load().getString("greeting"));
  var settings = new Properties();
  settings.putAll(Map.of("bootstrap.servers", "127.0.0.1:1", "key.serializer", "org.apache.kafka.common.serialization.StringSerializer", "value.serializer", "org.apache.kafka.common.serialization.StringSerializer"));
  new org.apache.kafka.clients.producer.KafkaProducer<String, String>(settings).close(java.time.Duration.ZERO);
  var s3 = software.amazon.awssdk.services.s3.S3Client.builder().region(software.amazon.awssdk.regions.Region.EU_WEST_1)
    .credentialsProvider(software.amazon.awssdk.auth.credentials.AnonymousCredentialsProvider.create()).build();
  say(s3.utilities().getUrl(request -> request.bucket("bucket").key("key")).getPath());
  org.apache.logging.log4j.LogManager.getLogger("main").info("logged");`);

it.each([
  ['relocated', ''],
  ['minimized', '  minimize: true\n'],
])('keeps real libraries working when they are %s', async (name, more) => {
  const rules = Object.values(LIBRARIES).flatMap((from) => (from ? [{ from, to: `shaded.${from}` }] : []));
  workspace.write({
    [`${name}/jobpack.yaml`]: `main: Main\ndependencies: {compile: ${JSON.stringify(Object.keys(LIBRARIES))}}\nshade:\n  relocate: ${JSON.stringify(rules)}\n${more}`,
    [`${name}/src/main/java/Main.java`]: USES_THEM,
    [`${name}/src/main/resources/reference.conf`]: 'greeting = hello',
    // The layout is a plugin of one jar and the appender of another, so this needs the merged plugin cache.
    [`${name}/src/main/resources/log4j2.xml`]: `<Configuration><Appenders><Console name="out"><JsonTemplateLayout eventTemplate='{"said":{"$resolver":"message","stringified":true}}'/></Console></Appenders>
      <Loggers><Logger name="main" level="info"><AppenderRef ref="out"/></Logger><Root level="off"/></Loggers></Configuration>`,
  });
  expect(await workspace.nx('run', `${name}:package`)).not.toContain('warning[');
  expect(java('-jar', workspace.path(`${name}/dist/${name}.jar`))).toBe(
    '-68075478 {"a":[1]} [google.protobuf.Struct.fields] 19 hello /key {"said":"logged"}',
  );
});

it('loads and verifies every class of a relocated `lake` that a plain class path does', async () => {
  const moves = ['com.google.common', 'com.google.protobuf'];
  const lake = fs.readFileSync(path.join(REPOSITORY_ROOT, 'bench/workloads/lake.yaml'), 'utf8');
  workspace.write({
    'lake/jobpack.yaml': `${lake}shade: {relocate: ${JSON.stringify(moves.map((from) => ({ from, to: `shaded.${from}` })))}}`,
    'lake/src/main/java/bench/Job.java':
      'package bench; public class Job { public static void main(String[] args) {} }',
  });
  await workspace.nx('run', 'lake:package');
  const bundled = JSON.parse(workspace.read('lake/dist/report.json')).jar.inputs.map(({ sha256 }) => sha256);
  const [inside, outside] = [true, false].map((wanted) =>
    lockedJars('lake', ({ sha256 }) => bundled.includes(sha256) === wanted),
  );

  // Asking for a class's methods links it, which runs the verifier, and starts none of its code.
  const linker = jarFile(
    compile([
      mainSource(`
    var names = new TreeSet<String>();
    for (String jar : args) for (var entry : Collections.list(new java.util.zip.ZipFile(jar).entries())) names.add(entry.getName());
    names.parallelStream().filter(name -> name.endsWith(".class") && !name.startsWith("META-INF")).forEach(name -> {
      try { Class.forName(name.substring(0, name.length() - 6).replace('/', '.'), false, Main.class.getClassLoader()).getDeclaredMethods(); System.out.println(name); }
      catch (Throwable refused) { }
    });`),
    ]),
  );
  const linked = (jars) => java('-cp', [linker, ...jars, ...outside].join(path.delimiter), 'Main', ...jars).split('\n');
  const fromJar = new Set(
    linked([workspace.path('lake/dist/lake.jar')]).map((name) => name.replace(/^shaded\/(?=com\/google)/, '')),
  );
  const plain = linked(inside);
  expect(plain.length).toBeGreaterThan(50_000);
  expect(plain.filter((name) => !fromJar.has(name))).toEqual([]);
});
