package dev.varve.benchmarks.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.Varve;
import dev.varve.encoding.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Starts {@code varve serve} as a child process on free loopback ports, sends it HTTP requests, and
 * stops it.
 */
public final class VarveServiceProcess implements AutoCloseable {
  /** An HTTP answer. */
  public record Reply(int status, String body) {}

  private final VarveLauncher launcher;
  private final Process process;
  private final Map<?, ?> announced;

  /** Returns once it listens. */
  public VarveServiceProcess(VarveLauncher launcher) throws IOException {
    this(launcher, Map.of());
  }

  /** The same, with more in its environment, or other values. */
  public VarveServiceProcess(VarveLauncher launcher, Map<String, String> environment)
      throws IOException {
    this.launcher = launcher;
    Path log = launcher.home().resolve("service.log");
    ProcessBuilder command = launcher.command("serve", "--json", "--port", "0");
    command.environment().putAll(environment);
    process = command.redirectError(ProcessBuilder.Redirect.appendTo(log.toFile())).start();
    String first = process.inputReader(UTF_8).readLine();
    if (first == null) {
      throw new IOException("The service did not start: " + Files.readString(log));
    }
    announced = (Map<?, ?>) requireNonNull(Json.parse(first).toTree());
  }

  public ProcessHandle process() {
    return process.toHandle();
  }

  public int httpPort() {
    return URI.create(String.valueOf(announced.get("url"))).getPort();
  }

  public int grpcPort() {
    return URI.create(String.valueOf(announced.get("grpc_url"))).getPort();
  }

  public String token(String tenant) throws IOException {
    return launcher.output("token", "issue", "--tenant", tenant, "--ttl", "1d");
  }

  /** The Java client, over gRPC. */
  public Varve client(String token) {
    return Varve.builder().token(token).open(String.valueOf(announced.get("grpc_url")));
  }

  /** A GET, or with a body a POST, on a connection that is kept alive. */
  public Reply send(String token, String path, @Nullable String body) throws IOException {
    HttpURLConnection call =
        (HttpURLConnection) URI.create(announced.get("url") + path).toURL().openConnection();
    call.setRequestProperty("Authorization", "Bearer " + token);
    if (body != null) {
      call.setRequestProperty("Content-Type", "application/json");
      call.setDoOutput(true);
      call.getOutputStream().write(body.getBytes(UTF_8));
    }
    try (InputStream answer =
        call.getResponseCode() < 400 ? call.getInputStream() : call.getErrorStream()) {
      return new Reply(
          call.getResponseCode(), answer == null ? "" : new String(answer.readAllBytes(), UTF_8));
    }
  }

  /** Kills it with SIGKILL, and waits for the end. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
