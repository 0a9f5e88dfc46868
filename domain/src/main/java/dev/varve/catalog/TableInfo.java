package dev.varve.catalog;

import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.OptionalLong;

/** A table at its newest generation. */
public interface TableInfo {
  long generation();

  /** Its schema, with the columns in declared order and the highest version declared so far. */
  TableSchema schema();

  /** How many old rows have been checked and indexed, while this generation is being backfilled. */
  OptionalLong backfilledRows();

  /**
   * The PostgreSQL row-level security that the last import found, as SQL: whether it is enabled and
   * forced, and each policy. It is recorded for {@code catalog drift}, is never enforced, and is no
   * part of the fingerprint. Only {@link Catalog#describe} and the lists of tables report it.
   */
  default List<String> policies() {
    return List.of();
  }

  default String name() {
    return schema().name();
  }

  default Fingerprint fingerprint() {
    return schema().fingerprint();
  }
}
