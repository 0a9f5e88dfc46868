package dev.varve.catalog;

import dev.varve.schema.SchemaChange;
import java.util.List;

/** What changed in a table between two generations. */
public interface Diff {
  /** 0 if {@link #to} is the first generation, which is compared with nothing. */
  long from();

  long to();

  List<SchemaChange> changes();
}
