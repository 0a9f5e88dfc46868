package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the {@link RetentionClass} that a migration's comments or a checklist's item declare. */
public final class RetentionComments {
  private static final Pattern DECLARES =
      Pattern.compile("retention|retain|\\bclass\\b|\\bdays?\\b|^\\W*\\w+\\W*$");

  private RetentionComments() {}

  /** The classes that a text names. */
  public static Set<RetentionClass> namedIn(String text) {
    List<String> words = List.of(SqlToken.fold(text).split("\\W+", -1));
    Set<RetentionClass> named = EnumSet.allOf(RetentionClass.class);
    named.removeIf(retention -> !words.contains(retention.toString()));
    return named;
  }

  /** The classes in the leading comment of the latest file that makes a table and declares any. */
  public static Set<RetentionClass> of(TracedTable table) {
    Set<RetentionClass> latest = Set.of();
    for (SourceLocation location : table.places(TablePart.TABLE)) {
      Set<RetentionClass> declared = EnumSet.noneOf(RetentionClass.class);
      for (String line : SourceLocation.prose(location.header()).map(SqlToken::fold).toList()) {
        // "operational" and "transient" are ordinary words, so they count only on a line that looks
        // like a declaration.
        boolean declares = DECLARES.matcher(line).find();
        namedIn(line).stream()
            .filter(named -> declares || named.toString().contains("_"))
            .forEach(declared::add);
      }
      latest = declared.isEmpty() ? latest : declared;
    }
    return latest;
  }
}
