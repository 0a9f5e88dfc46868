package dev.varve.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Varve;
import dev.varve.app.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** {@code varve serve} as a process of its own, on a free loopback port and any store. */
public final class ServiceProcess implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 180;

  private final Process process;
  private final Path log;
  private final InProcessCli cli;
  private final Map<String, Object> announcement;

  private ServiceProcess(Process process, Path log, InProcessCli cli) {
    this.process = process;
    this.log = log;
    this.cli = cli;
    BufferedReader out = process.inputReader(UTF_8);
    String first =
        CompletableFuture.supplyAsync(() -> out.lines().findFirst().orElse(null))
            .completeOnTimeout(null, PATIENCE_SECONDS, TimeUnit.SECONDS)
            .join();
    if (first == null) {
      close();
      throw new AssertionError("The service did not start:\n" + log());
    }
    this.announcement = InProcessCli.object(first);
  }

  /** Returns once it listens. Services that share a home accept each other's tokens. */
  public static ServiceProcess start(Path home, String storeUrl, String... moreArgs)
      throws IOException {
    List<String> command = new ArrayList<>(varve());
    command.addAll(
        List.of("serve", "--json", "--port", "0", "--home", home.toString(), "--store", storeUrl));
    command.addAll(List.of(moreArgs));
    Path log = Files.createTempFile(Files.createDirectories(home), "service", ".log");
    Process process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    return new ServiceProcess(process, log, new InProcessCli(home).env("VARVE_STORE", storeUrl));
  }

  /** The start of a command line that runs Varve from the test's class path. */
  public static List<String> varve() {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-Xmx256m",
        "-cp",
        System.getProperty("java.class.path"),
        Main.class.getName());
  }

  /** What it printed at start. */
  public Map<String, Object> announcement() {
    return announcement;
  }

  public String url() {
    return (String) announcement.get("url");
  }

  public String grpcUrl() {
    return (String) announcement.get("grpc_url");
  }

  /** The Java client, with a token for this tenant. */
  public Varve client(String tenant) {
    return Varve.builder().token(as(tenant).token()).open(grpcUrl());
  }

  /** The command line, on the same home and store. */
  public InProcessCli cli() {
    return cli;
  }

  /** A client with a token for this tenant. */
  public TestHttpClient as(String tenant) {
    return new TestHttpClient(url(), cli.ok("token", "issue", "--tenant", tenant).out().strip());
  }

  /** Sends SIGTERM, and does not wait. */
  public void terminate() {
    process.toHandle().destroy();
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    process.destroyForcibly();
    awaitExit();
  }

  public int awaitExit() {
    return process.onExit().orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join().exitValue();
  }

  /** Its standard error so far. */
  public String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    kill();
  }
}
