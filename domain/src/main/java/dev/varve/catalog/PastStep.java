package dev.varve.catalog;

import dev.varve.schema.TableSchema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a table's history in another database, such as a migration, for {@link
 * Catalog#importPast}.
 */
public final class PastStep {
  private final @Nullable String migration;
  private final @Nullable TableSchema schema;
  private final @Nullable Instant authoredAt;
  private final @Nullable String authoredBy;
  private final List<String> policies;

  private PastStep(
      @Nullable String migration,
      @Nullable TableSchema schema,
      @Nullable Instant authoredAt,
      @Nullable String authoredBy,
      List<String> policies) {
    this.policies = policies;
    this.migration = migration;
    this.schema = schema;
    this.authoredAt = authoredAt;
    this.authoredBy = authoredBy;
  }

  /**
   * The table was found with this schema, and no migration is known. If the table has no history
   * yet, the entry's author is {@code <pre-history>} and its time is the epoch.
   */
  public static PastStep found(TableSchema schema) {
    return new PastStep(null, schema, null, null, List.of());
  }

  /** A migration left the table like this. Its name becomes the generation's note. */
  public static PastStep migrated(String migration, TableSchema schema) {
    return new PastStep(migration, schema, null, null, List.of());
  }

  /** A migration dropped the table. */
  public static PastStep dropped(String migration) {
    return new PastStep(migration, null, null, null, List.of());
  }

  /** The same step, with when and by whom its migration was written. Null means unknown. */
  public PastStep authored(@Nullable Instant at, @Nullable String by) {
    return new PastStep(migration, schema, at, by, policies);
  }

  /**
   * The same step, with the table's row-level security as {@link TableInfo#policies} lists it. Only
   * that of a table's last step is recorded.
   */
  public PastStep withPolicies(List<String> sql) {
    return new PastStep(migration, schema, authoredAt, authoredBy, List.copyOf(sql));
  }

  public List<String> policies() {
    return policies;
  }

  public @Nullable Instant authoredAt() {
    return authoredAt;
  }

  public @Nullable String authoredBy() {
    return authoredBy;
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
