package dev.varve.app.cli.records;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

/** The KEY arguments, which give one value for each primary key column, as a picocli mixin. */
final class KeyArguments {
  static final String DESCRIPTION =
      "One value for each key column. Put -- before one that starts with a dash.";

  @Parameters(arity = "1..*", paramLabel = "KEY", description = DESCRIPTION)
  List<String> values = new ArrayList<>();
}
