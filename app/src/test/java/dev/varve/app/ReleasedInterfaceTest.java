package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.transcript.Transcript;
import dev.varve.app.transcript.Transcript.Line;
import dev.varve.app.transcript.TranscriptReplay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every command and route still answers as the release did. See docs/compatibility.md. */
class ReleasedInterfaceTest {
  private static final Path RECORDED = Path.of("src/test/resources/released-interface");

  @TempDir Path folder;

  static List<Transcript> transcripts() throws IOException {
    return Transcript.in(RECORDED);
  }

  @ParameterizedTest
  @MethodSource("transcripts")
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void everyAnswerIsAsRecorded(Transcript transcript) throws Exception {
    try (Stream<Path> inputs = Files.list(RECORDED.resolve("inputs"))) {
      for (Path input : inputs.toList()) {
        Files.copy(input, folder.resolve(input.getFileName()));
      }
    }

    List<String> failures = TranscriptReplay.failures(transcript, folder.toRealPath());

    assertThat(failures).withFailMessage(() -> "\n" + String.join("\n", failures)).isEmpty();
  }

  @Test
  void everyCommandHasARecordedSuccess() throws IOException {
    List<String> commands =
        CommandRegistry.all().paths().stream().map(words -> String.join(" ", words)).toList();
    List<String> recorded = successes();

    assertThat(commands)
        .contains("catalog ensure")
        .filteredOn(
            command -> noneMatch(recorded, "(varve|start) " + command + "(?! --help)( .*)?"))
        .isEmpty();
  }

  @Test
  void everyRouteHasARecordedSuccess() throws IOException {
    List<String> routes = new ArrayList<>();
    try (InProcessHttpService service = new InProcessHttpService(folder, null)) {
      JsonNode openApi = new YAMLMapper().readTree(service.with(null).get("/openapi.yaml").body());
      for (var path : openApi.get("paths").properties()) {
        path.getValue()
            .fieldNames()
            .forEachRemaining(
                method -> routes.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey()));
      }
    }
    List<String> recorded = successes().stream().map(step -> step.replace("${url}", "")).toList();

    assertThat(routes)
        .contains("GET /v1/tables/{table}")
        .filteredOn(
            route -> noneMatch(recorded, route.replaceAll("\\{\\w+}", "[^/?]+") + "(\\?.*)?"))
        .isEmpty();
  }

  private static boolean noneMatch(List<String> steps, String regex) {
    return steps.stream().noneMatch(step -> step.matches(regex));
  }

  /**
   * The actions whose recorded answer starts with exit status 0, a 2xx, or a server's first line.
   */
  private static List<String> successes() throws IOException {
    List<String> actions = new ArrayList<>();
    for (Transcript transcript : transcripts()) {
      for (Transcript.Step step : transcript.steps()) {
        if (step.answer().stream()
            .limit(1)
            .map(Line::toString)
            .anyMatch(first -> first.matches("exit 0|status 2..|out .*"))) {
          actions.add(step.action().toString());
        }
      }
    }
    return actions;
  }
}
