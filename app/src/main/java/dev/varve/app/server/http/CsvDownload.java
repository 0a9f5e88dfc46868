package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.csv.CsvRowWriter;
import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.error.spi.Errors;
import dev.varve.paging.Page;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.TableSchema;
import dev.varve.spi.RecordTenant;
import io.micronaut.http.HttpResponse;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.SynchronousSink;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Streams every row of a query as one CSV response. A page is read only when the client has taken
 * the one before it, so a slow client holds neither a thread nor the table's rows.
 *
 * <p>The first page is read before the response starts, so a bad query gets its usual error. A
 * later failure closes the connection without the last chunk, which clients report.
 */
@Singleton
final class CsvDownload {
  private final Scheduler workers;

  CsvDownload(RequestWorkerPool pool) {
    workers = Schedulers.fromExecutor(pool);
  }

  /** Checks a query's {@code format} parameter. */
  static boolean isAskedFor(@Nullable String format, boolean explain) {
    if (format == null || format.equals("json")) {
      return false;
    } else if (!format.equals("csv")) {
      throw Errors.invalid(
          "use the format " + Errors.quote(format), "there is no such format", "Give json or csv");
    } else if (explain) {
      throw Errors.invalid("send CSV", "explain asks for other output", "Give one of them");
    }
    return true;
  }

  HttpResponse<?> of(RecordTenant tenant, TableRef table, Query query) {
    TableSchema schema = tenant.recordAccess().schema(table);
    // Pinned, so that every line has the header's columns.
    Table<Row> rows = tenant.table(table.name()).pinnedTo(schema.fingerprint());
    Query paged = query.pageSize() == 0 ? query.pageSize(Integer.MAX_VALUE) : query;
    CsvRowWriter csv = new CsvRowWriter(schema);
    Page<Row> first = rows.page(paged);
    String header = CsvRowWriter.BYTE_ORDER_MARK + csv.header() + CsvRowWriter.LINE_END;
    Flux<byte[]> rest =
        Flux.generate(
            () -> Optional.ofNullable(first.cursor()),
            (Optional<String> cursor, SynchronousSink<byte[]> chunks) -> {
              if (cursor.isEmpty()) {
                chunks.complete();
                return cursor;
              }
              Page<Row> page = rows.page(paged.after(cursor.get()));
              chunks.next(lines("", csv, page));
              return Optional.ofNullable(page.cursor());
            });
    return HttpResponses.describe(HttpResponse.ok(), "text/csv; charset=utf-8")
        .body(rest.subscribeOn(workers).startWith(lines(header, csv, first)));
  }

  private static byte[] lines(String start, CsvRowWriter csv, Page<Row> page) {
    StringBuilder text = new StringBuilder(start);
    page.items().forEach(row -> text.append(csv.line(row)).append(CsvRowWriter.LINE_END));
    return text.toString().getBytes(UTF_8);
  }
}
