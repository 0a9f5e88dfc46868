package dev.varve.catalog;

import dev.varve.schema.TableSchema;
import org.jspecify.annotations.Nullable;

/** One thing that has already happened to a table, for {@link Catalog#importPast}. */
public final class PastStep {
  private final @Nullable String migration;
  private final @Nullable TableSchema schema;

  private PastStep(@Nullable String migration, @Nullable TableSchema schema) {
    this.migration = migration;
    this.schema = schema;
  }

  /**
   * The table was found like this. With no history yet, it is by {@code <pre-history>} at time 0.
   */
  public static PastStep found(TableSchema schema) {
    return new PastStep(null, schema);
  }

  /** A migration left the table like this. Its name becomes the generation's note. */
  public static PastStep migrated(String migration, TableSchema schema) {
    return new PastStep(migration, schema);
  }

  /** A migration dropped the table. */
  public static PastStep dropped(String migration) {
    return new PastStep(migration, null);
  }

  /** Null for a table that was {@link #found}. */
  public @Nullable String migration() {
    return migration;
  }

  /** Null for a table that was {@link #dropped}. */
  public @Nullable TableSchema schema() {
    return schema;
  }
}
