package dev.varve.catalog;

import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.OptionalLong;

/** A table at its newest generation. */
public interface TableInfo {
  long generation();

  /** Its schema, with the columns in declared order and the highest version declared so far. */
  TableSchema schema();

  /** How many old rows have been checked and indexed, while this generation is being backfilled. */
  OptionalLong backfilledRows();

  default String name() {
    return schema().name();
  }

  default Fingerprint fingerprint() {
    return schema().fingerprint();
  }
}
