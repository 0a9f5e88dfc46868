package dev.varve.app.cli;

import picocli.CommandLine.Option;

/** {@code --table}, as a picocli mixin. */
public final class TableOption {
  @Option(names = "--table", required = true, paramLabel = "TABLE", description = "The table.")
  private String name = "";

  public String name() {
    return name;
  }
}
