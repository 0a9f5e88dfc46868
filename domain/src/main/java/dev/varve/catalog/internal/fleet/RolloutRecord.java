package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.RolloutOptions;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.tenancy.internal.TenantRecord;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;

/**
 * What a table's last rollout was asked to do, in its stored form. Its progress is in its ranges.
 *
 * @param run the run that its ranges belong to
 * @param tenants how many tenants existed when it started
 */
record RolloutRecord(
    long run,
    TableSchema schema,
    RolloutOptions options,
    String actor,
    Instant startedAt,
    long tenants,
    Control control) {
  /** What the names of all rollouts' jobs start with. */
  static final String JOBS = "rollout/";

  static final int CANARY_STAGE = 0;

  /**
   * The part that changes.
   *
   * @param since when it was started or last resumed
   * @param visitedBefore how many tenants it had visited by then
   * @param failedBefore how many had failed by then
   * @param result the encoded tally once it has finished, and empty until then
   */
  record Control(
      boolean paused, Instant since, long visitedBefore, long failedBefore, Bytes result) {
    static Control startingAt(Instant now) {
      return new Control(false, now, 0, 0, Bytes.EMPTY);
    }

    Control asPaused() {
      return new Control(true, since, visitedBefore, failedBefore, result);
    }

    Control finishedWith(RolloutTally tally) {
      return new Control(false, since, visitedBefore, failedBefore, tally.encode());
    }
  }

  String table() {
    return schema.name();
  }

  String job() {
    return JOBS + table();
  }

  boolean isFinished() {
    return control.result().length() > 0;
  }

  /** The stage after the waves, for the tenants that were created since it started. */
  int lateStage() {
    return options.wavePercentages().size() + 1;
  }

  /** Whether an entry of the tenant list belongs to the waves, or else to the stage after them. */
  boolean existedAtStart(ScanPage.Item tenant) {
    try {
      return !TenantRecord.decode(tenant.value()).createdAt().isAfter(startedAt);
    } catch (VarveException damaged) {
      return true;
    }
  }

  boolean isCanary(ScanPage.Item tenant) {
    return Collections.binarySearch(options.canaryTenants(), Keyspace.nameIn(tenant.typedKey()))
        >= 0;
  }

  /** Whether both were asked for with the same schema and options. */
  boolean asksTheSameAs(RolloutRecord other) {
    return Arrays.equals(
        request(new ByteWriter()).toBytes(), other.request(new ByteWriter()).toBytes());
  }

  RolloutRecord with(Control next) {
    return new RolloutRecord(run, schema, options, actor, startedAt, tenants, next);
  }

  RolloutRecord withTenants(long count) {
    return new RolloutRecord(run, schema, options, actor, startedAt, count, control);
  }

  private ByteWriter request(ByteWriter out) {
    EnsureOptions ensure = options.ensureOptions();
    return out.text(schema.toJson())
        .flag(ensure.allowsBreaking())
        .flag(ensure.waits())
        .optionalText(ensure.note())
        .list(options.canaryTenants(), ByteWriter::text)
        .list(options.wavePercentages(), (each, percentage) -> each.count(percentage))
        .flag(options.includesNewTenants())
        .signed(options.failureLimit().orElse(-1));
  }

  void write(WritableTenantView system) {
    ByteWriter out =
        request(new ByteWriter().count(run)).text(actor).time(startedAt).count(tenants);
    out.flag(control.paused())
        .time(control.since())
        .count(control.visitedBefore())
        .count(control.failedBefore());
    system.put(Keyspace.rollout(table()), out.bytes(control.result().array()).toChecksummedBytes());
  }

  static RolloutRecord decode(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a rollout");
    return new RolloutRecord(
        in.count(),
        TableSchema.parse(in.text()),
        readOptions(in),
        in.text(),
        in.time(),
        in.count(),
        new Control(in.flag(), in.time(), in.count(), in.count(), Bytes.wrap(in.bytes())));
  }

  private static RolloutOptions readOptions(ByteReader in) {
    RolloutOptions options =
        RolloutOptions.defaults()
            .ensuring(
                EnsureOptions.defaults()
                    .allowBreaking(in.flag())
                    .waiting(in.flag())
                    .note(in.optionalText()))
            .canaries(in.list(ByteReader::text))
            .waves(in.list(ByteReader::smallCount))
            .newTenants(in.flag());
    long limit = in.signed();
    return limit < 0 ? options : options.maxFailures(limit);
  }
}
