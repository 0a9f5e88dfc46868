package dev.varve.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.Main;
import dev.varve.app.cli.ProcessContext;
import dev.varve.encoding.spi.JsonReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs commands in this process, in a home of their own. */
public final class InProcessCli {
  /** How a command ended. */
  public record Result(int status, String out, String err) {
    /** Standard output as JSON lines. */
    public List<Map<String, Object>> objects() {
      return out.lines().map(InProcessCli::object).toList();
    }

    /** One member of every line, as text. */
    public List<String> each(String member) {
      return objects().stream().map(line -> String.valueOf(line.get(member))).toList();
    }
  }

  private final Map<String, String> environment = new HashMap<>();
  private byte[] input = new byte[0];
  private boolean terminal;

  public InProcessCli(Path home) {
    environment.put("VARVE_HOME", home.toString());
  }

  public InProcessCli env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public InProcessCli atTerminal() {
    terminal = true;
    return this;
  }

  /** Standard input for the commands that follow. */
  public InProcessCli input(String text) {
    input = text.getBytes(UTF_8);
    return this;
  }

  public Result run(String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    ProcessContext processContext =
        new ProcessContext(
            environment, "tester", new ByteArrayInputStream(input), out, err, terminal, terminal);
    int status = Main.run(processContext, args);
    return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a command that must succeed. */
  public Result ok(String... args) {
    Result result = run(args);
    assertThat(result.status()).as("%s: %s", List.of(args), result.err()).isZero();
    return result;
  }

  /** Runs a command that must be refused, and returns what it said. */
  public String refused(String... args) {
    Result result = run(args);
    assertThat(result.status()).as("%s: %s", List.of(args), result).isEqualTo(2);
    assertThat(result.err()).doesNotContain("Exception");
    return result.err();
  }

  @SuppressWarnings("unchecked")
  public static Map<String, Object> object(String json) {
    return (Map<String, Object>) JsonReader.parse(json);
  }
}
