package dev.varve.exports.internal;

import dev.varve.migrations.internal.SqlToken;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Hands out names that SQLite tells apart. Unlike Varve it ignores letter case, and its tables and
 * all their indexes share one set of names.
 */
public final class SqliteNames {
  private final Set<String> taken = new HashSet<>();
  private final boolean reservesPrefix;

  private SqliteNames(boolean reservesPrefix) {
    this.reservesPrefix = reservesPrefix;
  }

  public static SqliteNames ofTablesAndIndexes() {
    return new SqliteNames(true);
  }

  public static SqliteNames ofColumns() {
    return new SqliteNames(false);
  }

  /** Takes this very name, and tells whether it was free. */
  public boolean reserve(String name) {
    return !isSqlitesOwn(name) && taken.add(SqlToken.fold(name));
  }

  /** The wanted name if it is free, or else the other one, with a number if it needs one. */
  public String claim(String wanted, String otherwise) {
    if (reserve(wanted)) {
      return wanted;
    }
    String stem = isSqlitesOwn(otherwise + "_") ? "_" + otherwise : otherwise;
    String name = stem;
    for (int number = 2; !reserve(name); number++) {
      name = stem + "_" + number;
    }
    return name;
  }

  /** A name for each of these, in their order. As many as possible keep their own. */
  public Map<String, String> claimAll(Collection<String> wanted) {
    Map<String, String> names = new LinkedHashMap<>();
    wanted.forEach(name -> names.put(name, reserve(name) ? name : ""));
    names.replaceAll((name, given) -> given.isEmpty() ? claim(name, name) : given);
    return names;
  }

  private boolean isSqlitesOwn(String name) {
    return reservesPrefix && SqlToken.fold(name).startsWith("sqlite_");
  }
}
