package dev.varve.app.access;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a token allows. Each route names the one that it needs. */
public enum Scope {
  CATALOG_READ,
  CATALOG_WRITE,
  /** Apart from {@link #CATALOG_WRITE}, since it destroys rows. */
  CATALOG_DROP,
  RECORDS_READ,
  RECORDS_WRITE,
  LEDGER_READ;

  /** As a token spells it, such as {@code catalog:read}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT).replace('_', ':');
  }

  public static Optional<Scope> named(String wireName) {
    return Stream.of(values()).filter(scope -> scope.wireName().equals(wireName)).findFirst();
  }
}
