package dev.varve.telemetry;

import dev.varve.paging.Page;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ingests one tenant's readings, judges each by the telemetry rules, and lists and re-evaluates the
 * verdicts. The <i>buffer</i> is the set of stored readings that have not expired.
 */
public interface Telemetry {
  /**
   * Judges readings in the order given. Each commits together with its verdict and its ledger
   * entry, and one that is rejected does not hold up the others. A long list takes several commits,
   * so after a failure send it again: ids make that safe, with or without an idempotency key.
   *
   * @return a result for each reading, in order. A reading is rejected with {@code already_exists}
   *     if its id was used for other content, and with {@code invalid_argument} if it lies further
   *     in the future than the tenant allows.
   */
  List<IngestResult> ingestAll(List<TelemetryRecord> records);

  /** Judges one reading, or throws its rejection. See {@link #ingestAll}. */
  default Judgement ingest(TelemetryRecord record) {
    return ingestAll(List.of(record)).get(0).orElseThrow();
  }

  /** One page of the buffered readings with their verdicts, by subject, then time, then arrival. */
  Page<JudgedRecord> page(VerdictQuery query);

  /** Every verdict that the query selects, fetched as the stream is read. */
  default Stream<JudgedRecord> verdicts(VerdictQuery query) {
    return Page.stream(page(query), cursor -> page(query.after(cursor)));
  }

  /**
   * One page of the subjects that have buffered readings, in lower case and in order, from the
   * start if {@code cursor} is null.
   */
  Page<String> subjects(@Nullable String cursor);

  /**
   * Drops each day (in UTC) that is past the tenant's retention, both by its own date and by the
   * arrival of its last reading. Every removal commits with a ledger entry.
   */
  Expiry expire();

  /**
   * Re-evaluates verdicts, each over the readings that had arrived by its time, and checks every
   * reading that it uses against the ledger. A divergence is a result, not an exception.
   *
   * @param each gets every result, in the ledger's order
   */
  ReplayReport replay(ReplayOptions options, Consumer<ReplayResult> each);

  /** Re-evaluates verdicts, and returns only the totals. */
  default ReplayReport replay(ReplayOptions options) {
    return replay(options, result -> {});
  }
}
