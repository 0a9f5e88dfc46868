package dev.varve.app.json;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import java.util.List;
import java.util.stream.Collectors;

/** Builds the {@code not_found} error that the command line and HTTP report for a missing row. */
public final class RowErrors {
  private RowErrors() {}

  /** The library answers "no such row" with a value; the command line and HTTP need an error. */
  public static VarveException noSuchRow(String verb, String table, List<String> key) {
    String shown = key.stream().map(Errors::quote).collect(Collectors.joining(", "));
    return Errors.notFound(
            verb + " a row of " + table, "there is none with the key " + shown, "Check the key")
        .with("table", table);
  }
}
