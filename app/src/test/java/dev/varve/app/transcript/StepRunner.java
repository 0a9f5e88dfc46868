package dev.varve.app.transcript;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.varve.app.testing.GitCommand;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.ServiceProcess;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.app.transcript.Transcript.Line;
import dev.varve.app.transcript.Transcript.Step;
import dev.varve.testservers.NatsServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Carries out a transcript's actions, and gives their answers as lines. */
final class StepRunner implements AutoCloseable {
  /** Text in single quotes, or else up to a space. */
  private static final Pattern ARGUMENT = Pattern.compile("'([^']*)'|(\\S+)");

  private final Path folder;
  private final TranscriptVariables variables;
  private final InProcessCli cli;
  private final Deque<Process> started = new ArrayDeque<>();
  private NatsServer nats;
  private String bearer;

  StepRunner(Path folder, TranscriptVariables variables) {
    this.folder = folder;
    this.variables = variables;
    cli = new InProcessCli(folder.resolve("home"));
    variables.set("dir", folder.toString());
  }

  List<Line> run(Step step) throws IOException {
    String[] arguments =
        ARGUMENT
            .matcher(step.action().text())
            .results()
            .map(word -> variables.expand(word.group(1) == null ? word.group(2) : word.group(1)))
            .toArray(String[]::new);
    String input =
        variables.expand(step.details("in").stream().map(line -> line + "\n").collect(joining()));
    return switch (step.action().keyword()) {
      case "varve" -> command(arguments, input);
      case "start" -> start(arguments);
      case "stop" -> stop();
      case "GET", "PUT", "POST", "PATCH", "DELETE" -> request(step, arguments[0], input);
      default -> {
        prepare(step.action().keyword(), arguments, input);
        yield List.of();
      }
    };
  }

  /** The actions that have no answer. */
  private void prepare(String action, String[] arguments, String input) throws IOException {
    switch (action) {
      case "env" -> cli.env(arguments[0], arguments[1]);
      case "bearer" -> bearer = arguments.length == 0 ? null : arguments[0];
      case "write" -> {
        Path file = folder.resolve(arguments[0]);
        Files.createDirectories(file.getParent());
        Files.writeString(file, input);
      }
      case "git" -> GitCommand.run(folder, arguments);
      case "nats" -> {
        nats = NatsServer.local();
        variables.set("nats", nats.url());
      }
      default -> throw new IllegalArgumentException("A transcript has no action " + action);
    }
  }

  private List<Line> command(String[] arguments, String input) {
    InProcessCli.Result result = cli.input(input).run(arguments);
    List<Line> answer = new ArrayList<>(lines("exit", String.valueOf(result.status())));
    answer.addAll(lines("out", result.out()));
    answer.addAll(lines("err", result.err()));
    return answer;
  }

  private List<Line> start(String[] arguments) throws IOException {
    Path log = folder.resolve("started.log");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(ServiceProcess.varve().stream(), Stream.of(arguments)).toList())
            .redirectError(log.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("VARVE_"));
    builder.environment().put("VARVE_HOME", folder.resolve("home").toString());
    started.push(builder.start());
    String first = started.element().inputReader(UTF_8).readLine();
    if (first == null) {
      throw new AssertionError(List.of(arguments) + " did not start:\n" + Files.readString(log));
    }
    return lines("out", first);
  }

  private List<Line> stop() {
    Process process = started.element();
    process.toHandle().destroy();
    int status = process.onExit().join().exitValue();
    started.pop();
    return lines("exit", String.valueOf(status));
  }

  private List<Line> request(Step step, String url, String body) {
    TestHttpClient http = new TestHttpClient(url, bearer);
    for (String header : step.details("header")) {
      String[] nameAndValue = variables.expand(header).split(": ", 2);
      http = http.with(nameAndValue[0], nameAndValue[1]);
    }
    TestHttpClient.Reply reply = http.send(step.action().keyword(), "", body);
    List<Line> answer = new ArrayList<>(lines("status", String.valueOf(reply.status())));
    for (var header : reply.headers().map().entrySet()) {
      // The length changes with every added member.
      if (!header.getKey().equals("content-length")) {
        answer.addAll(
            lines("header", header.getKey() + ": " + String.join(", ", header.getValue())));
      }
    }
    answer.addAll(lines("out", reply.body()));
    return answer;
  }

  private static List<Line> lines(String keyword, String text) {
    return text.lines().map(line -> new Line(keyword, line.stripTrailing())).toList();
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
    if (nats != null) {
      nats.close();
    }
  }
}
