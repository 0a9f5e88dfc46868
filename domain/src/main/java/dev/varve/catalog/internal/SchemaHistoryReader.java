package dev.varve.catalog.internal;

import dev.varve.catalog.Diff;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.Prune;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.spi.Errors;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.SchemaDiff;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Lists and compares the entries of one table's schema history, in one store snapshot. Generations
 * are numbered without gaps, and their times never decrease.
 */
final class SchemaHistoryReader {
  private final TenantView view;
  private final SchemaSnapshots snapshots;
  private final TableState table;

  SchemaHistoryReader(TenantView view, SchemaSnapshots snapshots, TableState table) {
    this.view = view;
    this.snapshots = snapshots;
    this.table = table;
  }

  Page<HistoryEntry> page(String tenant, HistoryQuery query, Instant now) {
    CursorCodec cursors = new CursorCodec("history", tenant, table.name(), query.isDescending());
    GenerationRange range =
        query.cursor() == null
            ? new GenerationRange(lowerBound(query, now), Long.MAX_VALUE)
            : cursors.decode(query.cursor(), in -> new GenerationRange(in.count(), in.count()));
    long first = Math.max(range.first, table.firstKept());
    long last = Math.min(range.last, table.generation());
    KeySpan span =
        Keyspace.history(table.name(), first).through(Keyspace.history(table.name(), last));
    List<HistoryEntry> entries = new ArrayList<>();
    long bytes = 0;
    for (ScanPage.Item item :
        view.scan(span, query.isDescending(), PageSize.of(query.pageSize()), PageSize.BYTES)
            .items()) {
      StoredGeneration generation = StoredGeneration.decode(item.value());
      Optional<TableSchema> schema =
          query.wantsSnapshot() ? Optional.of(schemaOf(generation)) : Optional.empty();
      entries.add(generation.toEntry(schema, List.of()));
      bytes += item.value().length() + schema.map(found -> found.snapshot().length).orElse(0);
      if (bytes >= PageSize.BYTES) {
        break;
      }
    }
    long reached = entries.isEmpty() ? 0 : entries.get(entries.size() - 1).generation();
    if (entries.isEmpty() || reached == (query.isDescending() ? first : last)) {
      return Page.of(entries, null);
    }
    GenerationRange rest =
        query.isDescending()
            ? new GenerationRange(first, reached - 1)
            : new GenerationRange(reached + 1, Long.MAX_VALUE);
    return Page.of(entries, cursors.encode(new ByteWriter().count(rest.first).count(rest.last)));
  }

  private record GenerationRange(long first, long last) {}

  private long lowerBound(HistoryQuery query, Instant now) {
    String what = "list the history of table " + table.name();
    long first = query.sinceGeneration();
    if (first < 0 || first > table.generation() + 1) {
      throw Errors.invalid(
          what + " since generation " + first,
          "the newest is " + table.generation(),
          "Give one from 1 to " + (table.generation() + 1));
    }
    Duration age = query.sinceAge();
    if (age != null) {
      if (age.isNegative()) {
        throw Errors.invalid(what, "the duration is negative", "Give one such as 7d");
      }
      first = Math.max(first, firstAtOrAfter(before(now, age)));
    }
    Fingerprint fingerprint = query.sinceFingerprint();
    if (fingerprint != null) {
      KnownFingerprint known = KnownFingerprint.read(view, table.name(), fingerprint);
      if (known == null) {
        throw Errors.notFound(
            what + " since " + fingerprint,
            "it never had that fingerprint",
            "List its whole history to see those it had");
      }
      first = Math.max(first, known.generation() + 1);
    }
    return first;
  }

  Diff diff(long from, long to) {
    if (from < 0 || to < 0) {
      throw Errors.invalid(
          "compare generations of table " + table.name(),
          "one is negative",
          "They are numbered from 1");
    }
    StoredGeneration newer = StoredGeneration.read(view, table, to == 0 ? table.generation() : to);
    TableSchema next = schemaOf(newer);
    if (from == 0 && newer.number() == 1) {
      return new CatalogResults.DiffValue(0, 1, SchemaDiff.fromNothing(next));
    }
    StoredGeneration older =
        StoredGeneration.read(view, table, from == 0 ? newer.number() - 1 : from);
    TableSchema old = schemaOf(older);
    ColumnPairs pairs =
        new ColumnPairs().withSameIds(older.revision().idsOf(old), newer.revision().idsOf(next));
    return new CatalogResults.DiffValue(
        older.number(), newer.number(), SchemaDiff.between(old, next, pairs));
  }

  /** The oldest generation that this pruning leaves. */
  long firstKeptBy(Prune prune, Instant now) {
    Instant time = prune.age() != null ? before(now, prune.age()) : prune.time();
    long first;
    if (time != null) {
      first = firstAtOrAfter(time);
    } else if (prune.entriesToKeep() > 0) {
      first = table.generation() - prune.entriesToKeep() + 1;
    } else {
      first = prune.firstGenerationToKeep();
    }
    return Math.max(table.firstKept(), Math.min(first, table.generation()));
  }

  /** The first generation made at or after this time, or one past the newest. */
  private long firstAtOrAfter(Instant time) {
    long low = table.firstKept();
    long high = table.generation() + 1;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (StoredGeneration.read(view, table, middle).by().at().isBefore(time)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** No entry is older than the epoch, and an age may be too great to subtract. */
  private static Instant before(Instant now, Duration age) {
    return age.compareTo(Duration.between(Instant.EPOCH, now)) > 0 ? Instant.EPOCH : now.minus(age);
  }

  private TableSchema schemaOf(StoredGeneration generation) {
    return snapshots.load(view, generation.revision().hash());
  }
}
