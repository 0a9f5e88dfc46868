package dev.varve.jobs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One range of a job's tenants, how far it has been worked through, and who works on it.
 *
 * @param run tells this run of the job from earlier ones
 * @param stage no range is worked on until those of lower stages are done
 * @param after the range holds the names after this one; empty for the first
 * @param last the last name that it holds; null if it has no end
 * @param position the last name that has been done, or {@code after}
 * @param worker who holds or last held the lease; 0 for nobody
 * @param notes the job's own record of what it found
 */
public record JobRange(
    String job,
    long run,
    int number,
    int stage,
    String after,
    @Nullable String last,
    String position,
    boolean done,
    long worker,
    Instant leaseEnd,
    Bytes notes) {
  /** How long others wait for a worker that has been killed. */
  public static final Duration LEASE = Duration.ofSeconds(10);

  public static JobRange of(
      String job, long run, int number, int stage, String after, @Nullable String last) {
    return new JobRange(
        job, run, number, stage, after, last, after, false, 0, Instant.EPOCH, Bytes.EMPTY);
  }

  /** The job's stored ranges, in order. */
  public static List<JobRange> readAll(TenantView system, String job) {
    return scan(system, Keyspace.jobRanges(job)).stream()
        .map(item -> decode(item.value()))
        .toList();
  }

  /** The same, or none if one is damaged, for a job that can simply start again. */
  static List<JobRange> readAllIfIntact(TenantView system, String job) {
    try {
      return readAll(system, job);
    } catch (VarveException damaged) {
      return List.of();
    }
  }

  /** The names of the jobs that have ranges, and whose names start with this text. */
  public static List<String> jobsStartingWith(TenantView system, String prefix) {
    return scan(system, Keyspace.jobsStartingWith(prefix)).stream()
        .map(item -> new String(item.typedKey().key().from(1).array(), UTF_8).split("\0", 2)[0])
        .distinct()
        .toList();
  }

  static List<ScanPage.Item> scan(TenantView system, TypedKey prefix) {
    return system.scan(prefix.prefixSpan(), false, Integer.MAX_VALUE, Integer.MAX_VALUE).items();
  }

  /** The part of the tenant list that is still to be done. */
  public KeySpan remaining() {
    KeySpan rest = Keyspace.Family.TENANT.all().after(Keyspace.tenant(position).key());
    return last == null ? rest : rest.through(Keyspace.tenant(last).key());
  }

  /** A lease that ends far ahead was taken by a clock that is wrong, or has been set back. */
  public boolean isLeasedAt(Instant now) {
    return worker != 0 && now.isBefore(leaseEnd) && leaseEnd.isBefore(now.plus(LEASE).plus(LEASE));
  }

  public JobRange leasedTo(long holder, Instant now) {
    return new JobRange(
        job, run, number, stage, after, last, position, done, holder, now.plus(LEASE), notes);
  }

  public JobRange advancedTo(String name, boolean ended, Bytes found) {
    return new JobRange(job, run, number, stage, after, last, name, ended, worker, leaseEnd, found);
  }

  public TypedKey key() {
    return Keyspace.jobRange(job, run, number);
  }

  public void write(WritableTenantView system) {
    ByteWriter out = new ByteWriter().text(job).count(run).count(number).count(stage);
    out.text(after).optionalText(last).text(position).flag(done);
    system.put(key(), out.fixed(worker).time(leaseEnd).bytes(notes.array()).toChecksummedBytes());
  }

  public static JobRange decode(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "the progress of a job");
    return new JobRange(
        in.text(),
        in.count(),
        in.smallCount(),
        in.smallCount(),
        in.text(),
        in.optionalText(),
        in.text(),
        in.flag(),
        in.fixed(),
        in.time(),
        Bytes.wrap(in.bytes()));
  }
}
