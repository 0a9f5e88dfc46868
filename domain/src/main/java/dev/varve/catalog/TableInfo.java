package dev.varve.catalog;

import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;

/** A table at its newest generation. */
public interface TableInfo {
  long generation();

  /** Its schema, with the columns in declared order and the highest version declared so far. */
  TableSchema schema();

  default String name() {
    return schema().name();
  }

  default Fingerprint fingerprint() {
    return schema().fingerprint();
  }
}
