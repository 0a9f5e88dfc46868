package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.VarveLauncher;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.Locale;

/**
 * Generates input files of a given size, such as migrations and a SQLite database, for benchmarks
 * of the command line.
 */
final class GeneratedInputs {
  private GeneratedInputs() {}

  /** Migrations that each add a table and an index, and that lint finds nothing in. */
  static Path migrations(VarveLauncher varve, int count) throws IOException {
    Path folder = Files.createDirectory(varve.home().resolve("migrations"));
    for (int i = 1; i <= count; i++) {
      Files.writeString(
          folder.resolve(String.format(Locale.ROOT, "%04d_add_notes_%1$d.sql", i)),
          """
          CREATE TABLE notes_%1$s (tenant_id TEXT NOT NULL, id TEXT NOT NULL, title TEXT NOT NULL, PRIMARY KEY (tenant_id, id));
          CREATE INDEX notes_%1$s_by_title ON notes_%1$s (tenant_id, title);
          """
              .formatted(i));
    }
    varve.output("migrations", "lock", folder.toString());
    return folder;
  }

  static Path database(Path folder, int rows) throws SQLException {
    Path file = folder.resolve("source.db");
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
        Statement sql = connection.createStatement()) {
      sql.execute(
          "CREATE TABLE orders (id INTEGER PRIMARY KEY, customer TEXT NOT NULL, note TEXT)");
      sql.execute("CREATE INDEX by_customer ON orders (customer)");
      sql.execute(
          "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
              + rows
              + ") INSERT INTO orders SELECT i, 'customer-' || (i % 20), 'Leave it at number ' || i FROM n");
    }
    return file;
  }

  static Path readings(Path folder, int count) throws IOException {
    Path file = folder.resolve("readings.csv");
    ReadingGenerator readings = new ReadingGenerator(false);
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("timestamp,celsius\n");
      while (readings.made() < count) {
        for (ReadingGenerator.Reading reading : readings.nextBatch()) {
          out.write(Instant.ofEpochSecond(reading.second()) + "," + reading.value() + "\n");
        }
      }
    }
    return file;
  }
}
