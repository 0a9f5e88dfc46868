package dev.varve.replication.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.replication.spi.SchemaReport;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the report of a file's schema that its node publishes, and numbers the schema's versions.
 */
public final class SchemaRecorder {
  private final SqliteReplica replica;
  private final NodeFile file;
  private final NodeOptions options;
  private final String varveVersion;
  private final boolean running;

  SchemaRecorder(SqliteReplica replica, String varveVersion, boolean running) {
    this.replica = replica;
    this.varveVersion = varveVersion;
    this.running = running;
    file = replica.file;
    options = replica.options();
  }

  /** The schema as it is now, with the version that it has or will get. */
  public SchemaReport report() {
    return file.read(() -> next(InspectedTable.in(file, options)));
  }

  @Nullable SchemaReport stored() {
    byte[] stored = replica.isNode() ? file.notes().get(NodeKeys.REPORT) : null;
    return stored == null ? null : SchemaReport.parse(new String(stored, UTF_8));
  }

  private SchemaReport next(List<InspectedTable> found) {
    SortedMap<String, SchemaReport.TableReport> tables = new TreeMap<>();
    found.forEach(table -> tables.put(table.name(), table.report()));
    SchemaReport was = stored();
    String varve = running || was == null ? varveVersion : was.varveVersion();
    if (was != null && was.hash().equals(SchemaReport.hash(tables))) {
      return new SchemaReport(
          options.id(),
          was.version(),
          was.changedAt(),
          varve,
          was.migration(),
          options.interval(),
          tables);
    }
    long version = was == null ? 1 : was.version() + 1;
    return new SchemaReport(
        options.id(), version, replica.now(), varve, null, options.interval(), tables);
  }

  /** Gives the schema as it is now the name of the migration that made it. */
  public SchemaReport label(String migration) {
    if (migration.isBlank() || Utf8.length(migration) > VarveLimits.NAME_BYTES) {
      throw Errors.invalid("name the migration", "a name has 1 to 255 bytes", "Give another");
    }
    return file.write(() -> save(surveyNow().named(migration)));
  }

  /** Brings the triggers and the stored report up to date with the schema. */
  SchemaReport survey() {
    return file.write(this::surveyNow);
  }

  /** As {@link #survey}, within a write transaction. */
  SchemaReport surveyNow() {
    List<InspectedTable> found = InspectedTable.in(file, options);
    SchemaReport report = next(found);
    replica.forgetTables();
    new TriggerUpdater(file, stored()).run(found);
    return save(report);
  }

  private SchemaReport save(SchemaReport report) {
    file.notes().put(NodeKeys.REPORT, report.toJson().getBytes(UTF_8));
    NodeKeys.setCount(file.notes(), NodeKeys.VERSION, report.version());
    return report;
  }
}
