package dev.varve.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ./varve} and the packaged jar, from outside the checkout and in an ASCII locale. */
class LauncherIT {
  private static final Path CHECKOUT = Path.of("..").toAbsolutePath().normalize();

  @TempDir Path directory;

  @BeforeEach
  void linkToTheCheckout() throws IOException {
    for (String name : List.of("varve", "examples")) {
      Files.createSymbolicLink(directory.resolve(name), CHECKOUT.resolve(name));
    }
  }

  @Test
  void theReadmesTourPrintsWhatItShows() throws Exception {
    String readme = Files.readString(CHECKOUT.resolve("README.md"));
    int start = readme.indexOf("## A five-minute tour");
    String tour = readme.substring(start, readme.indexOf("\n## ", start));
    List<String> steps =
        Pattern.compile("```console\n(.*?)```", Pattern.DOTALL)
            .matcher(tour)
            .results()
            .flatMap(block -> Stream.of(block.group(1).split("(?m)^\\$ ", -1)).skip(1))
            .toList();
    assertThat(steps).hasSizeGreaterThan(8);
    for (String step : steps) {
      String[] commandAndOutput = step.split("\n", 2);
      String expected = commandAndOutput[1];
      String printed = shell(commandAndOutput[0], expected.startsWith("error:") ? 2 : 0);
      assertThat(timeless(printed)).as(commandAndOutput[0]).isEqualTo(timeless(expected));
    }
  }

  /** Without what differs between runs: times, the user after them, and so the alignment. */
  private static String timeless(String output) {
    return output
        .replaceAll("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z +\\S+", "TIME USER")
        .replaceAll(" +", " ")
        .strip();
  }

  @Test
  void argumentsAndFileNamesBeyondAsciiArriveWhole() throws Exception {
    String script =
        """
        cp examples/clients.json 顧客.json
        ./varve catalog ensure 顧客.json --note 'Größe 😀' >/dev/null
        ./varve catalog history --table clients --json""";
    assertThat(InProcessCli.object(shell(script, 0))).containsEntry("note", "Größe 😀");
  }

  @Test
  void aCommandLoadsNeitherTheServiceNorOtherCommandsOptions() throws Exception {
    assertThat(shell("VARVE_JAVA_OPTS=-verbose:class ./varve catalog list", 0))
        .contains("No tables.")
        .doesNotContain("io.micronaut", "io.netty", "jackson.databind", "SeqRange");
  }

  /** Java 24 and later warn of native libraries and of sun.misc.Unsafe, unless told not to. */
  @Test
  void theServiceAndItsGrpcClientPrintNothingOnStandardError() throws Exception {
    String script =
        """
        token=$(./varve token issue)
        coproc ./varve serve --port 0 --json
        trap 'kill $COPROC_PID; wait' EXIT
        read -r announcement <&"${COPROC[0]}"
        [[ $announcement =~ grpc://[0-9.:]+ ]]
        ./varve catalog ensure examples/clients.json --server "${BASH_REMATCH[0]}" --token "$token"
        """;
    // The service's own log line is written or not, depending on when the JVM closes the log.
    assertThat(
            shell(script, 0).lines().filter(line -> !line.contains("INFO Finishing the requests")))
        .singleElement()
        .asString()
        .startsWith("Created clients");
  }

  private String shell(String script, int status) throws IOException, InterruptedException {
    Path file = Files.writeString(directory.resolve("script.sh"), script);
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-e", file.toString())
            .directory(directory.toFile())
            .redirectErrorStream(true);
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("VARVE_") || name.startsWith("LC_"));
    builder.environment().putAll(Map.of("LANG", "C", "VARVE_JAVA_OPTS", "-XX:TieredStopAtLevel=1"));
    // The tour shows a copy with no git history, which would add authors to an import.
    builder.environment().put("GIT_CEILING_DIRECTORIES", CHECKOUT.toRealPath().toString());
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", script, output).isEqualTo(status);
    return output;
  }
}
