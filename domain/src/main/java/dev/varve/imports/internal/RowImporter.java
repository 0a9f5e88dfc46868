package dev.varve.imports.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.Tenant;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.imports.internal.SourceRowReader.ConvertedRow;
import dev.varve.imports.spi.CopyCounts;
import dev.varve.imports.spi.CopyListener;
import dev.varve.imports.spi.ImportSource;
import dev.varve.imports.spi.RowRejection;
import dev.varve.migrations.internal.SqlValues;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.TableSchema;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Copies one table's rows from an import source into a tenant, in batches. An identical row is not
 * written again, an invalid row stops no other, and no row is deleted.
 */
public final class RowImporter {
  private static final int BATCH_ROWS = 2_000;
  private static final long BATCH_BYTES = VarveLimits.TRANSACTION_BYTES / 4;

  private final ImportSource source;
  private final TableSchema schema;
  private final Table<Row> target;
  private final CopyListener listener;
  private final boolean hadRows;
  private final List<ConvertedRow> batch = new ArrayList<>();
  private long batchBytes;
  private long written;
  private long unchanged;
  private long kept;
  private long rejected;

  private RowImporter(
      ImportSource source, TableSchema schema, Table<Row> target, CopyListener listener) {
    this.source = source;
    this.schema = schema;
    this.target = target;
    this.listener = listener;
    hadRows = target.query(Query.all().limit(1)).findAny().isPresent();
  }

  /**
   * Copies a table of the source into the tenant's table of that name.
   *
   * @param epochUnit what a whole number in a SQLite time column counts; null if nobody has said
   */
  public static CopyCounts run(
      ImportSource source,
      String table,
      Tenant tenant,
      @Nullable ChronoUnit epochUnit,
      CopyListener listener) {
    TableSchema schema = requireNonNull(source.schemas().get(table));
    if (!tenant.catalog().describe(table).schema().equals(schema)) {
      throw Errors.cannot(
              ErrorCode.INCOMPATIBLE_SCHEMA,
              "copy the rows of table " + table,
              "the catalog has moved on from the source's schema",
              "Run catalog drift to see how they differ")
          .with("table", table);
    }
    RowImporter copy = new RowImporter(source, schema, tenant.table(table), listener);
    SourceRowReader reader =
        new SourceRowReader(schema, new SqlValues(source.dialect(), epochUnit), listener::rejected);
    source.scan(
        table,
        values -> {
          reader
              .read(values)
              .ifPresentOrElse(row -> copy.offer(row, size(values)), () -> copy.rejected++);
          listener.advanced();
        });
    copy.flush();
    return new CopyCounts(copy.written, copy.unchanged, copy.kept, copy.rejected);
  }

  private void offer(ConvertedRow convertedRow, long bytes) {
    Row present = hadRows ? present(convertedRow) : null;
    if (convertedRow.row().equals(present)) {
      unchanged++;
    } else if (present != null && !replaces(convertedRow.row(), present)) {
      kept++;
    } else {
      batch.add(convertedRow);
      batchBytes += bytes;
      if (batch.size() >= BATCH_ROWS || batchBytes >= BATCH_BYTES) {
        flush();
      }
    }
  }

  private @Nullable Row present(ConvertedRow convertedRow) {
    try {
      return target.get(convertedRow.key().toArray()).orElse(null);
    } catch (VarveException failure) {
      if (failure.code() == ErrorCode.TOO_LARGE) {
        return null; // No row has such a key, and the write will say so.
      }
      throw failure;
    }
  }

  /**
   * Whether the source's row should overwrite the stored one. Rerunning SQL gives new clock and
   * random defaults, which do not count as a change.
   */
  private boolean replaces(Row row, Row present) {
    return switch (source.kind()) {
      case DATABASE -> true;
      case MIGRATIONS -> false;
      case SCRIPT ->
          schema.columns().stream()
              .filter(column -> column.defaultSql() == null)
              .anyMatch(c -> !Objects.deepEquals(row.get(c.name()), present.get(c.name())));
    };
  }

  private void flush() {
    if (!batch.isEmpty()) {
      write(batch);
    }
    batch.clear();
    batchBytes = 0;
  }

  /** Halving finds both a batch that is small enough and the row that is at fault. */
  private void write(List<ConvertedRow> rows) {
    try {
      target.putAll(rows.stream().map(ConvertedRow::row).toList());
      written += rows.size();
    } catch (VarveException failure) {
      if (!isAboutRows(failure.code())) {
        throw failure;
      } else if (rows.size() > 1) {
        write(rows.subList(0, rows.size() / 2));
        write(rows.subList(rows.size() / 2, rows.size()));
      } else {
        rejected++;
        String key = rows.get(0).label();
        String message = "Row " + key + " of table " + schema.name() + ": " + failure.getMessage();
        listener.rejected(
            new RowRejection(schema.name(), key, failure.context().get("column"), message));
      }
    }
  }

  private static boolean isAboutRows(ErrorCode code) {
    return code == ErrorCode.TOO_LARGE
        || code == ErrorCode.INVALID_ARGUMENT
        || code == ErrorCode.ALREADY_EXISTS;
  }

  private static long size(List<@Nullable Object> values) {
    long bytes = 0;
    for (Object value : values) {
      bytes +=
          value instanceof String text ? text.length() : value instanceof byte[] b ? b.length : 8;
    }
    return bytes;
  }
}
