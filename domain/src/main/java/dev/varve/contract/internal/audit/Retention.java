package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.Table;
import dev.varve.migrations.internal.Token;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** How long the rows of an audit table are kept. */
public enum Retention {
  FORENSIC_LONG(365),
  FORENSIC_SHORT(90),
  OPERATIONAL(30),
  TRANSIENT(7);

  private static final Pattern DECLARES =
      Pattern.compile("retention|retain|\\bclass\\b|\\bdays?\\b|^\\W*\\w+\\W*$");

  private final int days;

  Retention(int days) {
    this.days = days;
  }

  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  public int days() {
    return days;
  }

  /** The classes that a text names. */
  public static Set<Retention> namedIn(String text) {
    List<String> words = List.of(Token.fold(text).split("\\W+", -1));
    Set<Retention> named = EnumSet.allOf(Retention.class);
    named.removeIf(retention -> !words.contains(retention.id()));
    return named;
  }

  /** The classes in the leading comment of the latest file that makes a table and declares any. */
  public static Set<Retention> of(Table table) {
    Set<Retention> latest = Set.of();
    for (Place place : table.places(Part.TABLE)) {
      Set<Retention> declared = EnumSet.noneOf(Retention.class);
      for (String line : Place.prose(place.header()).map(Token::fold).toList()) {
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
