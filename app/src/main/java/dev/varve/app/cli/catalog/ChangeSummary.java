package dev.varve.app.cli.catalog;

import dev.varve.catalog.Diff;
import dev.varve.schema.SchemaChange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Summarises a schema diff in one short line, such as {@code add email, phone; drop fax; add index
 * by_email}.
 */
final class ChangeSummary {
  /** Changes beyond this many characters are only counted. {@code catalog diff} lists them all. */
  private static final int MAX_LENGTH = 48;

  private ChangeSummary() {}

  static String of(Diff diff) {
    if (diff.from() == 0) {
      return "created";
    }
    List<Phrase> changes = diff.changes().stream().map(ChangeSummary::phrase).distinct().toList();
    StringBuilder text = new StringBuilder();
    String verb = "";
    for (int i = 0; i < changes.size(); i++) {
      Phrase phrase = changes.get(i);
      String next =
          phrase.verb.equals(verb)
              ? ", " + phrase.object
              : (i == 0 ? "" : "; ") + phrase.verb + " " + phrase.object;
      if (i > 0 && text.length() + next.length() > MAX_LENGTH) {
        return text + " (+" + (changes.size() - i) + " more)";
      }
      text.append(next);
      verb = phrase.verb;
    }
    return text.toString();
  }

  private record Phrase(String verb, @Nullable String object) {}

  private static Phrase phrase(SchemaChange change) {
    return switch (change.kind()) {
      case COLUMN_ADDED -> new Phrase("add", change.column());
      case COLUMN_DROPPED -> new Phrase("drop", change.column());
      case COLUMN_RENAMED ->
          new Phrase("rename", change.description().replaceFirst("^rename column ", ""));
      case PRIMARY_KEY_CHANGED -> new Phrase("alter", "the key");
      case INDEX_ADDED -> new Phrase("add index", change.index());
      case INDEX_DROPPED -> new Phrase("drop index", change.index());
      case CONSTRAINT_ADDED, CONSTRAINT_DROPPED -> new Phrase("alter", "constraints");
      default -> new Phrase("alter", change.column());
    };
  }
}
