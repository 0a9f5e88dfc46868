package dev.varve.storage.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.Keyspace.Family;
import java.nio.ByteBuffer;
import java.util.function.UnaryOperator;

/**
 * The keys of the {@link Keyspace} families that hold telemetry and rule sets. A subject is
 * normalised (case, spaces and accent encoding), a time is microseconds since 1970, and a day is
 * days since then, in UTC.
 */
public final class TelemetryKeys {
  /** The version of the rule set in force. */
  public static final TypedKey ACTIVE_RULES = typedKey(Family.ACTIVE_RULES, key -> key);

  private TelemetryKeys() {}

  /** The prefix of the keys of a subject's readings. */
  public static TypedKey records(String subject) {
    return typedKey(Family.BUFFER, key -> name(key, subject));
  }

  /** The prefix of the keys of a subject's readings with this timestamp. */
  public static TypedKey records(String subject, long time) {
    return typedKey(Family.BUFFER, key -> ordered(name(key, subject), time));
  }

  /** A reading. Its ledger entry's number keeps equal timestamps in their order of arrival. */
  public static TypedKey record(String subject, long time, long seq) {
    return typedKey(Family.BUFFER, key -> ordered(ordered(name(key, subject), time), seq));
  }

  /** Holds the key of the reading with this id. */
  public static TypedKey recordId(String id) {
    return typedKey(Family.RECORD_ID, key -> name(key, id));
  }

  /** The root of a subject's totals. */
  public static TypedKey subject(String subject) {
    return typedKey(Family.SUBJECT, key -> name(key, subject));
  }

  /** Any other node of a subject's totals. */
  public static TypedKey totals(String subject, long node) {
    return typedKey(Family.TOTALS, key -> ordered(name(key, subject), node));
  }

  /** When a reading of this day last arrived. */
  public static TypedKey day(long day) {
    return typedKey(Family.BUFFER_DAY, key -> ordered(key, day));
  }

  /** The start of the keys that name a day's subjects. */
  public static TypedKey daySubjects(long day) {
    return typedKey(Family.DAY_SUBJECT, key -> ordered(key, day));
  }

  /** Present while the subject has readings of this day. */
  public static TypedKey daySubject(long day, String subject) {
    return typedKey(Family.DAY_SUBJECT, key -> name(ordered(key, day), subject));
  }

  /**
   * Present if this ledger entry dropped readings, so that a re-evaluation finds the entry without
   * a search.
   */
  public static TypedKey drop(long seq) {
    return typedKey(Family.BUFFER_DROP, key -> ordered(key, seq));
  }

  public static TypedKey ruleVersion(String version) {
    return typedKey(Family.RULE_VERSION, key -> name(key, version));
  }

  /** The text of the rule set that has this hash. */
  public static TypedKey ruleText(Hash hash) {
    return typedKey(Family.RULE_TEXT, key -> key.hash(hash));
  }

  /** A trusted public key. */
  public static TypedKey ruleKey(Hash id) {
    return typedKey(Family.RULE_KEY, key -> key.hash(id));
  }

  /** The subject in a {@link #record} or {@link #daySubject} key. */
  public static String subjectIn(TypedKey typedKey) {
    int before = typedKey.family() == Family.BUFFER ? 1 : 1 + Long.BYTES;
    int after = typedKey.family() == Family.BUFFER ? 1 + 2 * Long.BYTES : 1;
    if (typedKey.key().length() < before + after) {
      throw Keyspace.damaged();
    }
    return new String(
        typedKey.key().array(), before, typedKey.key().length() - before - after, UTF_8);
  }

  /** The time in a {@link #record} key. */
  public static long timeIn(TypedKey typedKey) {
    return numberAt(typedKey, typedKey.key().length() - 2 * Long.BYTES);
  }

  /** The number that ends a {@link #record}, {@link #day} or {@link #drop} key. */
  public static long lastNumberIn(TypedKey typedKey) {
    return numberAt(typedKey, typedKey.key().length() - Long.BYTES);
  }

  private static long numberAt(TypedKey typedKey, int offset) {
    if (offset < 1) {
      throw Errors.corrupt("read the telemetry buffer", "one of its keys is damaged");
    }
    return ByteBuffer.wrap(typedKey.key().array()).getLong(offset) ^ Long.MIN_VALUE;
  }

  private static TypedKey typedKey(Family family, UnaryOperator<ByteWriter> rest) {
    return new TypedKey(family, Bytes.of(rest.apply(new ByteWriter().octet(family.letter))));
  }

  private static ByteWriter name(ByteWriter key, String name) {
    return key.raw(name.getBytes(UTF_8)).octet(0);
  }

  /** With the sign bit flipped, so that times before 1970 sort first. */
  private static ByteWriter ordered(ByteWriter key, long number) {
    return key.fixed(number ^ Long.MIN_VALUE);
  }
}
