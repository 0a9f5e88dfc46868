package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.EnsureOptions;
import dev.varve.schema.TableSchema;
import dev.varve.testservers.TestPrerequisite;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The programs in {@code examples/}, each run as its comment says. {@code .ci/example} builds and
 * runs the identity service.
 */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ExamplesIT {
  private static final Path EXAMPLES = Path.of("..", "examples");

  @TempDir Path home;

  private String run(Map<String, String> environment, String... command) throws Exception {
    Path errors = home.resolve("errors.txt");
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(errors.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("VARVE_"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as("%s%s", out, Files.readString(errors)).isZero();
    return out;
  }

  private String java(Map<String, String> environment, String... arguments) throws Exception {
    Stream<String> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"));
    return run(environment, Stream.concat(java, Stream.of(arguments)).toArray(String[]::new));
  }

  @Test
  void aClientThatIsNotJavaStreamsAHistory() throws Exception {
    Path folder = EXAMPLES.resolve("node");
    Path node = TestPrerequisite.NPM.program("node");
    TestPrerequisite.NPM.assume(Files.isDirectory(folder.resolve("node_modules/@grpc/grpc-js")));
    try (GrpcServer server = GrpcServer.inMemory(home)) {
      Catalog catalog = server.store().as("deploy").tenant("default").catalog();
      List<String> expected = new ArrayList<>();
      for (int generation = 1; generation <= 5; generation++) {
        TableSchema schema =
            TableSchema.parse(
                generation % 2 == 0 ? SampleSchemas.NOTES : SampleSchemas.NOTES_WITH_STARS);
        catalog.ensure(
            schema, EnsureOptions.defaults().allowBreaking(true).note("step " + generation));
        expected.add(0, generation + " " + schema.fingerprint() + " deploy step " + generation);
      }

      String printed =
          run(
              Map.of("VARVE_TOKEN", server.token("default")),
              node.toString(),
              folder.resolve("history.mjs").toString(),
              "127.0.0.1:" + server.port(),
              "notes",
              "2");

      assertThat(printed.lines()).containsExactlyElementsOf(expected);
    }
  }

  @Test
  void aGeneratedTypeScriptClientCompilesAPutAndAFilter() throws Exception {
    String node = TestPrerequisite.NPM.program("node").toString();
    Path modules = EXAMPLES.resolve("node/node_modules").toAbsolutePath();
    TestPrerequisite.NPM.assume(Files.isDirectory(modules.resolve("openapi-typescript")));
    Path description = home.resolve("openapi.yaml");
    try (InProcessHttpService service = new InProcessHttpService(home, null)) {
      Files.writeString(description, service.with(null).get("/openapi.yaml").body());
    }
    Files.createSymbolicLink(home.resolve("node_modules"), modules);
    Path client = Files.copy(EXAMPLES.resolve("node/client.ts"), home.resolve("client.ts"));
    // The compiler fails if one of these lines is not an error, as when a type has become `any`.
    Path mistakes =
        Files.writeString(
            home.resolve("mistakes.ts"),
            """
            import type { components } from "./varve";
            type Schemas = components["schemas"];
            // @ts-expect-error
            export const unknownOperator: Schemas["Filter"] = { like: ["id", "c-"] };
            // @ts-expect-error
            export const noColumn: Schemas["Filter"] = { eq: [1, 2] };
            // @ts-expect-error
            export const notAnObject: Schemas["Row"] = "c-1";
            """);

    run(
        Map.of(),
        node,
        modules.resolve("openapi-typescript/bin/cli.js").toString(),
        description.toString(),
        "--output",
        home.resolve("varve.d.ts").toString());
    String errors =
        run(
            Map.of(),
            node,
            modules.resolve("typescript/bin/tsc").toString(),
            "--strict",
            "--noEmit",
            "--target",
            "es2022",
            "--module",
            "preserve",
            client.toString(),
            mistakes.toString());

    assertThat(errors).isEmpty();
  }

  @Test
  void aCommandWithoutAServerLoadsNoGrpc() throws Exception {
    String loaded =
        java(
            Map.of("VARVE_HOME", home.toString()),
            "-verbose:class",
            Main.class.getName(),
            "catalog",
            "ensure",
            EXAMPLES.resolve("clients.json").toString());

    assertThat(loaded).contains("Created clients", " dev.varve.Varve ");
    assertThat(loaded.lines())
        .noneMatch(
            line ->
                line.matches(".* (io\\.grpc|com\\.google\\.protobuf|dev\\.varve\\.client)\\..*"));
  }
}
