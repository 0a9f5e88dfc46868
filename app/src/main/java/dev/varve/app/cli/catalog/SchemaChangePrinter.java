package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.JsonValues;
import dev.varve.schema.SchemaChange;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Prints schema changes one to a line, each marked safe, checked or breaking. */
final class SchemaChangePrinter {
  private SchemaChangePrinter() {}

  static void print(ResultPrinter out, List<SchemaChange> changes) {
    for (SchemaChange change : changes) {
      TextStyle style =
          switch (change.safety()) {
            case SAFE -> TextStyle.GOOD;
            case CHECKED -> TextStyle.WARNING;
            case BREAKING -> TextStyle.BAD;
          };
      out.say(
          style,
          String.format(
              Locale.ROOT, "  %-8s  %s", JsonValues.word(change.safety()), change.description()));
    }
  }

  /** Prints warnings after the lines that they are about. JSON output has them as a member. */
  static void warn(CommandContext call, Collection<String> warnings) {
    if (!call.out().isJson() && !warnings.isEmpty()) {
      call.out().flush();
      warnings.forEach(call.notices()::warn);
    }
  }
}
