package dev.varve.app.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The environment variables, user name and standard streams of the process that runs a command.
 * Tests supply their own.
 */
public record ProcessContext(
    Map<String, String> environment,
    String user,
    InputStream in,
    OutputStream out,
    OutputStream err,
    boolean outIsTerminal,
    boolean errIsTerminal) {

  @SuppressWarnings(
      "SystemConsoleNull") // Console.isTerminal needs Java 22; the launcher says more.
  public static ProcessContext ofProcess() {
    String terminals = System.getProperty("varve.terminals");
    if (terminals == null) {
      terminals = System.console() == null ? "" : "out,err";
    }
    return new ProcessContext(
        System.getenv(),
        System.getProperty("user.name"),
        System.in,
        // System.out would swallow a failed write.
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        terminals.contains("out"),
        terminals.contains("err"));
  }

  /** An environment variable; null if it is unset or empty. */
  public @Nullable String variable(String name) {
    String value = environment.get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  boolean allowsColour() {
    return variable("NO_COLOR") == null && !"dumb".equals(variable("TERM"));
  }
}
