package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.trace.SourceLocation;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.migrations.internal.SqlToken;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** How long the rows of an audit table are kept. */
public enum AuditRetentionClass {
  FORENSIC_LONG(365),
  FORENSIC_SHORT(90),
  OPERATIONAL(30),
  TRANSIENT(7);

  private static final Pattern DECLARES =
      Pattern.compile("retention|retain|\\bclass\\b|\\bdays?\\b|^\\W*\\w+\\W*$");

  private final int days;

  AuditRetentionClass(int days) {
    this.days = days;
  }

  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  public int days() {
    return days;
  }

  /** The classes that a text names. */
  public static Set<AuditRetentionClass> namedIn(String text) {
    List<String> words = List.of(SqlToken.fold(text).split("\\W+", -1));
    Set<AuditRetentionClass> named = EnumSet.allOf(AuditRetentionClass.class);
    named.removeIf(retention -> !words.contains(retention.id()));
    return named;
  }

  /** The classes in the leading comment of the latest file that makes a table and declares any. */
  public static Set<AuditRetentionClass> of(TracedTable table) {
    Set<AuditRetentionClass> latest = Set.of();
    for (SourceLocation location : table.places(TablePart.TABLE)) {
      Set<AuditRetentionClass> declared = EnumSet.noneOf(AuditRetentionClass.class);
      for (String line : SourceLocation.prose(location.header()).map(SqlToken::fold).toList()) {
        // "operational" and "transient" are ordinary words, so they count only on a line that looks
        // like a declaration.
        boolean declares = DECLARES.matcher(line).find();
        namedIn(line).stream()
            .filter(named -> declares || named.id().contains("_"))
            .forEach(declared::add);
      }
      latest = declared.isEmpty() ? latest : declared;
    }
    return latest;
  }
}
