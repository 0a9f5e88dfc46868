package dev.varve.replication.spi;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.spi.Errors;
import dev.varve.rollout.spi.EventPolicy;
import dev.varve.tenancy.internal.TenantSettings;
import java.time.Duration;
import java.util.List;

/**
 * A replication node's configuration. The SQLite file stores the options of the last run, for
 * commands that inspect it.
 *
 * @param bus where the bus is, without any password
 * @param tables empty for all
 * @param interval how often it posts its schema when nothing has changed
 * @param compareInterval how often it compares its rows with its peers'; zero for never. Not
 *     stored.
 */
public record NodeOptions(
    String id,
    String bus,
    String stream,
    List<String> tables,
    boolean includeVersion,
    Duration interval,
    EventPolicy policy,
    Duration compareInterval) {
  /** Those of a file on which no node has run. */
  public static final NodeOptions NONE =
      new NodeOptions(
          "",
          "",
          "",
          List.of(),
          true,
          Duration.ZERO,
          EventPolicy.of(TenantSettings.DEFAULTS),
          Duration.ZERO);

  /** Throws unless a node or a stream can have this name. */
  public static String checkName(String what, String name) {
    if (!name.matches("[A-Za-z0-9_-]{1,64}")) {
      throw Errors.invalid(
          "use the " + what + " " + Errors.quote(name),
          "it is not 1 to 64 letters, digits, - and _",
          "Choose another");
    }
    return name;
  }

  /** Whether {@link #tables} names it. SQLite's names are the same in either case. */
  public boolean names(String table) {
    return tables.stream().anyMatch(table::equalsIgnoreCase);
  }

  public boolean excludes(String table) {
    return !tables.isEmpty() && !names(table);
  }

  public byte[] encode() {
    return new ByteWriter()
        .text(id)
        .text(bus)
        .text(stream)
        .list(tables, ByteWriter::text)
        .flag(includeVersion)
        .count(interval.toMillis())
        .flag(policy.requireVersion())
        .flag(policy.autoReplay())
        .count(policy.ttl().toMillis())
        .count(policy.threshold())
        .toChecksummedBytes();
  }

  public static NodeOptions decode(byte[] stored) {
    ByteReader in = ByteReader.checksummed(stored, "a node's options");
    return new NodeOptions(
        in.text(),
        in.text(),
        in.text(),
        in.list(ByteReader::text),
        in.flag(),
        Duration.ofMillis(in.count()),
        new EventPolicy(in.flag(), in.flag(), Duration.ofMillis(in.count()), in.count()),
        Duration.ZERO);
  }
}
