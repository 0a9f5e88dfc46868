package dev.varve.app.commands.catalog;

import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.schema.SchemaChange;
import java.util.List;
import java.util.Locale;

/** Prints schema changes one to a line, each marked safe, checked or breaking. */
final class ChangeLines {
  private ChangeLines() {}

  static void print(Output out, List<SchemaChange> changes) {
    for (SchemaChange change : changes) {
      Style style =
          switch (change.safety()) {
            case SAFE -> Style.GOOD;
            case CHECKED -> Style.WARNING;
            case BREAKING -> Style.BAD;
          };
      out.say(
          style,
          String.format(
              Locale.ROOT, "  %-8s  %s", Shape.word(change.safety()), change.description()));
    }
  }
}
