package dev.varve.app.node;

import dev.varve.testservers.SqliteApplication;
import java.nio.file.Path;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * An application that sells from Chinook. It fights the other writers over a few customers and
 * tracks, and makes invoices of its own, which it remembers.
 */
final class ChinookWriter {
  static final String MIGRATION = "ALTER TABLE Customer ADD COLUMN Tier TEXT";

  final SqliteApplication app;

  /** What each of its invoices must hold in the end, by id. */
  final SortedMap<Long, String> invoices = new TreeMap<>();

  long transactions;
  private final Random random;
  private long nextInvoice;
  private boolean migrated;

  ChinookWriter(Path db, int number) {
    app = new SqliteApplication(db);
    random = new Random(number);
    nextInvoice = 1_000_000L * (number + 1);
  }

  void migrate() {
    app.run(MIGRATION);
    migrated = true;
  }

  void write() {
    String mark = "'w" + random.nextInt(1_000_000) + "'";
    int customer = 1 + random.nextInt(20);
    app.run("BEGIN IMMEDIATE");
    switch (invoices.isEmpty() ? 0 : random.nextInt(6)) {
      case 0, 1 -> sell(customer, mark);
      case 2 -> {
        long id = invoices.firstKey();
        app.run(
            "DELETE FROM InvoiceLine WHERE InvoiceId = " + id,
            "DELETE FROM Invoice WHERE InvoiceId = " + id);
        invoices.remove(id);
      }
      case 3 -> {
        app.run(
            "UPDATE Invoice SET BillingCity = "
                + mark
                + " WHERE InvoiceId = "
                + invoices.lastKey());
        invoices.put(invoices.lastKey(), mark);
      }
      case 4 ->
          app.run(
              "UPDATE Track SET Composer = " + mark + " WHERE TrackId = " + customer,
              "UPDATE OR IGNORE PlaylistTrack SET PlaylistId = 2 WHERE PlaylistId = 1 AND TrackId = "
                  + random.nextInt(3_000));
      default ->
          app.run("UPDATE Customer SET Company = " + mark + " WHERE CustomerId = " + customer);
    }
    if (migrated) {
      app.run("UPDATE Customer SET Tier = " + mark + " WHERE CustomerId = " + customer);
    }
    app.run("COMMIT");
    transactions++;
  }

  private void sell(int customer, String mark) {
    long id = nextInvoice++;
    app.run(
        "INSERT INTO Invoice (InvoiceId, CustomerId, InvoiceDate, BillingCity, Total)"
            + " VALUES (%s, %s, '2026-03-01 09:00:00', %s, 0.99)".formatted(id, customer, mark),
        "INSERT INTO InvoiceLine VALUES (%s, %s, 1, 0.99, 1)".formatted(id, id));
    invoices.put(id, mark);
  }
}
