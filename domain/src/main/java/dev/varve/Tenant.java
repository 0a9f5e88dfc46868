package dev.varve;

import dev.varve.catalog.Catalog;
import dev.varve.ledger.Ledger;
import dev.varve.records.Row;
import dev.varve.records.Table;

/** One tenant's part of a store. Nothing reached from here can touch another's. */
public interface Tenant {
  String name();

  Catalog catalog();

  /** The rows of a table. The table is looked up by each call, not by this one. */
  Table<Row> table(String name);

  Ledger ledger();
}
