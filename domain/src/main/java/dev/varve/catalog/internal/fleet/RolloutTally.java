package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.internal.SchemaVersions;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.catalog.spi.RolloutFailures;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.OptionSpelling;
import dev.varve.jobs.internal.JobRange;
import dev.varve.ports.store.StoreException;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Counts what a rollout did in some tenants: their outcomes and warnings, and their failures by
 * cause.
 */
final class RolloutTally {
  private static final int EXAMPLES = 5;
  private static final int WARNINGS = 20;
  private static final int MESSAGE_LENGTH = 1_000;

  private final Map<EnsureResult.Outcome, Long> outcomes =
      new EnumMap<>(EnsureResult.Outcome.class);
  private final Map<String, Rollout.Failure> failures = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** The sum of some encoded tallies. Empty bytes count nothing. */
  static RolloutTally of(Stream<Bytes> encoded) {
    RolloutTally tally = new RolloutTally();
    encoded.filter(bytes -> bytes.length() > 0).forEach(tally::read);
    return tally;
  }

  static RolloutTally of(JobRange range) {
    return of(Stream.of(range.notes()));
  }

  void add(Fleet.Outcome outcome) {
    outcome.result().ifPresent(result -> outcomes.merge(result.outcome(), 1L, Long::sum));
    outcome
        .result()
        .ifPresent(
            result ->
                result.warnings().stream()
                    .filter(SchemaVersions::isUndoWarning)
                    .forEach(this::warn));
    outcome
        .failure()
        .ifPresent(
            failure ->
                add(
                    new CatalogResults.RolloutFailureValue(
                        RolloutFailures.causeOf(failure),
                        1,
                        List.of(outcome.tenant()),
                        forAdmins(failure))));
  }

  private void warn(String warning) {
    if (warnings.size() < WARNINGS) {
      warnings.add(warning);
    }
  }

  /** The first few different warnings that an upgrade was undone. */
  List<String> undoWarnings() {
    return List.copyOf(warnings);
  }

  private void add(Rollout.Failure more) {
    failures.merge(
        more.cause(),
        more,
        (first, next) ->
            new CatalogResults.RolloutFailureValue(
                first.cause(),
                first.tenants() + next.tenants(),
                Stream.concat(first.examples().stream(), next.examples().stream())
                    .limit(EXAMPLES)
                    .toList(),
                first.error()));
  }

  /**
   * The store's own messages name its hosts and files, which a service does not show to callers.
   */
  private static VarveException forAdmins(VarveException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof StoreException) {
        return Errors.cannot(
            failure.code(),
            "change the tenant",
            "the store failed, or the tenant stayed locked",
            "Resume the rollout, or run it again");
      }
    }
    return RolloutFailures.withoutRows(failure);
  }

  Map<EnsureResult.Outcome, Long> outcomes() {
    return Collections.unmodifiableMap(outcomes);
  }

  List<Rollout.Failure> failures() {
    return failures.values().stream()
        .sorted(Comparator.comparingLong(Rollout.Failure::tenants).reversed())
        .toList();
  }

  long failed() {
    return failures.values().stream().mapToLong(Rollout.Failure::tenants).sum();
  }

  long visited() {
    return failed() + outcomes.values().stream().mapToLong(Long::longValue).sum();
  }

  Bytes encode() {
    return Bytes.of(
        new ByteWriter()
            .list(
                outcomes.entrySet(),
                (out, each) -> out.text(each.getKey().name()).count(each.getValue()))
            .list(failures.values(), RolloutTally::write)
            .list(warnings, ByteWriter::text));
  }

  private static void write(ByteWriter out, Rollout.Failure failure) {
    String message = OptionSpelling.WIRE.messageOf(failure.error());
    out.text(failure.cause())
        .count(failure.tenants())
        .list(failure.examples(), ByteWriter::text)
        .text(failure.error().code().name())
        .text(
            message.length() > MESSAGE_LENGTH
                ? message.substring(0, message.lastIndexOf(' ', MESSAGE_LENGTH) + 1) + "..."
                : message);
  }

  private void read(Bytes encoded) {
    ByteReader in = ByteReader.of(encoded.array(), "the counts of a rollout");
    in.list(each -> Map.entry(each.named(EnsureResult.Outcome.class), each.count()))
        .forEach(each -> outcomes.merge(each.getKey(), each.getValue(), Long::sum));
    in.list(
            each ->
                new CatalogResults.RolloutFailureValue(
                    each.text(),
                    each.count(),
                    each.list(ByteReader::text),
                    OptionSpelling.fromWire(each.named(ErrorCode.class), each.text())))
        .forEach(this::add);
    in.list(ByteReader::text).forEach(this::warn);
  }
}
