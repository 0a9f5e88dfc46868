package dev.varve.app.cli.demo;

import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;

/** The demo's table schemas: successive versions of {@code customers}, and {@code orders}. */
final class DemoSchemas {
  static final TableSchema CUSTOMERS =
      TableSchema.builder("customers")
          .column(column("id", "text"))
          .column(column("name", "text").notNull())
          .column(column("email", "text"))
          .column(column("country", "text(2)").notNull())
          .column(column("joined", "date"))
          .column(column("active", "bool").notNull().withDefault(true))
          .primaryKey("id")
          .index(Index.of("by_country", "country", "joined"))
          .build();

  static final TableSchema WITH_CREDIT =
      CUSTOMERS.toBuilder().column(credit("decimal(8,2)")).build();

  static final TableSchema WITH_CONTACT =
      WITH_CREDIT.toBuilder()
          .withoutColumn("email")
          .column(column("contact", "text").renamedFrom("email"))
          .build();

  static final TableSchema WITH_SEGMENT =
      WITH_CONTACT.toBuilder().column(column("segment", "json")).build();

  static final TableSchema WITH_TIER =
      WITH_CONTACT.toBuilder()
          .withoutColumn("credit")
          .column(credit("decimal(12,2)"))
          .column(column("tier", "text").notNull().withDefault("standard"))
          .index(Index.of("one_contact", "contact").unique())
          .build();

  static final TableSchema ORDERS =
      TableSchema.builder("orders")
          .column(column("id", "int64"))
          .column(column("customer", "text").notNull())
          .column(column("status", "text").notNull())
          .column(column("total", "decimal(10,2)").notNull())
          .column(column("placed_at", "timestamp").notNull())
          .primaryKey("id")
          .index(Index.of("by_customer", "customer", "placed_at"))
          .build();

  private DemoSchemas() {}

  private static Column credit(String type) {
    return column("credit", type).notNull().withDefault("500");
  }

  private static Column column(String name, String type) {
    return Column.of(name, ColumnType.parse(type));
  }
}
