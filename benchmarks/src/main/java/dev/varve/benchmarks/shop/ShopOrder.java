package dev.varve.benchmarks.shop;

import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.time.Instant;

/** An order in the benchmark application: the row that Varve and each peer store. */
public record ShopOrder(
    long id, String customer, String status, long amount, Instant placedAt, String note) {
  public static final TableSchema SCHEMA =
      TableSchema.builder("orders")
          .column("id", ColumnType.INT64)
          .column(Column.of("customer", ColumnType.TEXT).notNull())
          .column(Column.of("status", ColumnType.TEXT).notNull())
          .column(Column.of("amount", ColumnType.INT64).notNull())
          .column(Column.of("placed_at", ColumnType.TIMESTAMP).notNull())
          .column(Column.of("note", ColumnType.TEXT).notNull())
          .primaryKey("id")
          .index(Index.of("by_customer", "customer"))
          .build();

  public static final int CUSTOMERS = 20;

  /** The order of this id. Customers take turns, so one's orders lie apart. */
  public static ShopOrder numbered(long id) {
    return new ShopOrder(
        id,
        customer(id),
        "placed",
        id * 37 % 100_000,
        Instant.ofEpochSecond(1_780_000_000 + id),
        "Leave it with the neighbour at number " + id % 200 + " if nobody answers the door.");
  }

  public static String customer(long number) {
    return "customer-" + number % CUSTOMERS;
  }

  /** Its members are sorted and its values are text, so this is also what a peer hashes. */
  public String toJson() {
    return "{\"amount\":\""
        + amount
        + "\",\"customer\":\""
        + customer
        + "\",\"id\":\""
        + id
        + "\",\"note\":\""
        + note
        + "\",\"placed_at\":\""
        + placedAt
        + "\",\"status\":\""
        + status
        + "\"}";
  }
}
