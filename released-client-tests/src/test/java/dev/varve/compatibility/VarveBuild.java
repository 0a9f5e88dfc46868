package dev.varve.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One build's command line, run as a process on a home that both builds share. */
record VarveBuild(Path jar, Path home) {
  /** A command's exit status or a response's status, with its text. */
  record BuildAnswer(int status, String text) {}

  /** A running {@code varve serve}. */
  record BuildServer(Process process, String url) implements AutoCloseable {
    private static final HttpClient HTTP =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    BuildAnswer call(String token, String method, String path, String body)
        throws IOException, InterruptedException {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create(url + path))
              .header("Authorization", "Bearer " + token)
              .method(method, HttpRequest.BodyPublishers.ofString(body))
              .build();
      HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
      return new BuildAnswer(response.statusCode(), response.body());
    }

    @Override
    public void close() {
      process.destroy();
      process.onExit().join();
    }
  }

  /** {@code .ci/release} puts it there. */
  static VarveBuild released(Path home) {
    return new VarveBuild(
        Path.of(System.getProperty("varve.release", "../target/release/varve.jar")), home);
  }

  static VarveBuild current(Path home) {
    return new VarveBuild(Path.of("../app/target/varve.jar"), home);
  }

  BuildAnswer run(String... args) throws IOException {
    Process process = command(args).redirectErrorStream(true).start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    return new BuildAnswer(process.onExit().join().exitValue(), text);
  }

  String ok(String... args) throws IOException {
    BuildAnswer answer = run(args);
    assertThat(answer.status()).as(answer.text()).isZero();
    return answer.text();
  }

  BuildServer serve() throws IOException {
    Process process =
        command("serve", "--host", "127.0.0.1", "--port", "0", "--grpc-port", "0", "--json")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String started = process.inputReader(UTF_8).readLine();
    assertThat(started).as("the first line of serve").contains("http://127.0.0.1:");
    return new BuildServer(process, started.replaceFirst(".*\"(http://[^\"]+)\".*", "$1"));
  }

  private ProcessBuilder command(String... args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> words =
        new ArrayList<>(
            List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", jar.toString()));
    words.addAll(List.of(args));
    ProcessBuilder process = new ProcessBuilder(words);
    process.environment().keySet().removeIf(name -> name.startsWith("VARVE_"));
    process.environment().put("VARVE_HOME", home.toString());
    return process;
  }
}
